/**
 * Each operation as a loop over columns of numbers. One shared loop that called a function for each value would be
 * shorter, and several times slower.
 */
import type { BinaryOperation, UnaryOperation } from "./syntax.js";

export const UNARY: Record<UnaryOperation, (out: Float64Array, size: number, a: Float64Array) => void> = {
  abs(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = Math.abs(a[at]!);
  },
  sign(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = Math.sign(a[at]!);
  },
  sqrt(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = Math.sqrt(a[at]!);
  },
  exp(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = Math.exp(a[at]!);
  },
  ln(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = Math.log(a[at]!);
  },
  log10(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = Math.log10(a[at]!);
  },
  floor(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = Math.floor(a[at]!);
  },
  ceil(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = Math.ceil(a[at]!);
  },
  negate(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = -a[at]!;
  },
  not(out, size, a) {
    for (let at = 0; at < size; at++) out[at] = a[at]! ? 0 : 1;
  },
};

export const BINARY: Record<
  BinaryOperation,
  (out: Float64Array, size: number, a: Float64Array, b: Float64Array) => void
> = {
  "+"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! + b[at]!;
  },
  "-"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! - b[at]!;
  },
  "*"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! * b[at]!;
  },
  "/"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = b[at]! === 0 ? 0 : a[at]! / b[at]!;
  },
  "**"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! ** b[at]!;
  },
  "<"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! < b[at]! ? 1 : 0;
  },
  "<="(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! <= b[at]! ? 1 : 0;
  },
  ">"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! > b[at]! ? 1 : 0;
  },
  ">="(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! >= b[at]! ? 1 : 0;
  },
  "=="(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! === b[at]! ? 1 : 0;
  },
  "!="(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! === b[at]! ? 0 : 1;
  },
  "&&"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! && b[at]! ? 1 : 0;
  },
  "||"(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = a[at]! || b[at]! ? 1 : 0;
  },
  min(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = Math.min(a[at]!, b[at]!);
  },
  max(out, size, a, b) {
    for (let at = 0; at < size; at++) out[at] = Math.max(a[at]!, b[at]!);
  },
};
