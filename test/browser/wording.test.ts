import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { ENGLISH, ENGLISH_ERRORS } from "../../src/browser/client/english.js";
import { errorText, translate } from "../../src/browser/client/index.js";
import { Wording } from "../../src/browser/client/wording.js";

test("plurals follow the language of the text, and numbers that of the page", () => {
  translate("pl", { ratings: { one: "{count} ocena", few: "{count} oceny", other: "{count} ocen" } });
  const ratings = (language, count) => new Wording(language).text("ratings", { count });
  expect([1, 3, 5].map((count) => ratings("pl-PL", count))).toEqual(["1 ocena", "3 oceny", "5 ocen"]);
  // French has a singular for 0 and 1.5, and these texts are still English.
  expect([0, 1.5].map((count) => ratings("fr", count))).toEqual(["0 ratings", "1,5 ratings"]);
  expect(ratings("not a language", 1)).toBe("1 rating");
});

test("a total is abbreviated, but what the visitor has given or has left is exact", () => {
  const wording = new Wording("en");
  expect(wording.text("ratings", { count: 1249 })).toBe("1.2K ratings");
  expect(wording.text("budgetLeft", { count: 1999, total: 2000 })).toBe(
    "You have 1,999 votes left of 2,000.",
  );
  expect(wording.text("given", { given: 1249, most: 1250 })).toBe("1,249/1,250");
});

test("an error's text comes from the region, then the language, then English", () => {
  translate("pt", { errors: { CLOSED: "Encerrado.", BANNED: "Banido." }, notSaved: "Falhou." });
  translate("pt-br", { errors: { CLOSED: "Fechado." } });
  const codes = ["CLOSED", "BANNED", "UNAUTHENTICATED", "constructor"];
  expect(codes.map((code) => errorText({ code }, "pt-BR"))).toEqual([
    "Fechado.",
    "Banido.",
    "Sign in to react.",
    "Falhou.",
  ]);
});

test.each([
  ["de_DE", {}, "not a language tag"],
  ["de", { ratngs: "x" }, 'no text named "ratngs"'],
  ["de", { ratings: { one: "x" } }, 'plural forms with "other"'],
  ["de", { errors: "x" }, "an object of strings"],
])("translate(%j, %j) is refused", (language, texts, message) => {
  expect(() => translate(language, texts as never)).toThrow(
    expect.objectContaining({ code: "BAD_USER_INPUT", message: expect.stringContaining(message) }),
  );
});

test("the docs name every text", () => {
  const docs = readFileSync("docs/browser.md", "utf8");
  expect(
    Object.keys({ ...ENGLISH, ...ENGLISH_ERRORS }).filter((name) => !docs.includes(`\`${name}\``)),
  ).toEqual([]);
});
