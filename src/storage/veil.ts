/**
 * Hides the order in a store's numbers. Ids and positions in the log are handed out one after another, so a
 * private reaction's would show which public one it came with. Everything here follows from the store's secret,
 * and is the same in every process for the store's whole life.
 */
import { createCipheriv, createDecipheriv, hkdfSync, type Cipher, type Decipher } from "node:crypto";

const SEALED = /^[\w-]{22}$/;

function keyFor(secret: string, purpose: string): Buffer {
  return Buffer.from(hkdfSync("sha256", secret, "", purpose, 16));
}

/** Turns two whole numbers into text and back. They are one AES block, so equal numbers give equal text. */
export class Seal {
  private readonly cipher: Cipher;
  private readonly decipher: Decipher;

  constructor(key: Buffer) {
    this.cipher = createCipheriv("aes-128-ecb", key, null).setAutoPadding(false);
    this.decipher = createDecipheriv("aes-128-ecb", key, null).setAutoPadding(false);
  }

  close(first: number, second = 0): string {
    const block = Buffer.allocUnsafe(16);
    block.writeBigInt64BE(BigInt(first));
    block.writeBigInt64BE(BigInt(second), 8);
    return this.cipher.update(block).toString("base64url");
  }

  /** Undefined for text that it did not make, which all but never decrypts to numbers this small. */
  open(text: string): [first: number, second: number] | undefined {
    if (!SEALED.test(text)) return undefined;
    const block = this.decipher.update(Buffer.from(text, "base64url"));
    const [first, second] = [Number(block.readBigInt64BE()), Number(block.readBigInt64BE(8))];
    return Number.isSafeInteger(first) && Number.isSafeInteger(second) ? [first, second] : undefined;
  }
}

export class Veil {
  readonly reactionIds: Seal;
  readonly listCursors: Seal;
  readonly eventCursors: Seal;
  /** The key of the fixed order in which outsiders see the private reactions of one minute. */
  readonly shuffleKey: string;

  constructor(secret: string) {
    this.reactionIds = new Seal(keyFor(secret, "reaction ids"));
    this.listCursors = new Seal(keyFor(secret, "list cursors"));
    this.eventCursors = new Seal(keyFor(secret, "event cursors"));
    this.shuffleKey = keyFor(secret, "shuffling").toString("hex");
  }
}
