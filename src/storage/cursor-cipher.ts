/**
 * Encrypts cursors and the ids of private reactions. Ids and positions in the log are handed out one after another, so a
 * private reaction's would show which public one it came with. Everything here follows from the store's secret,
 * and is the same in every process for the store's whole life.
 */
import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  hkdfSync,
  timingSafeEqual,
  type Cipher,
  type Decipher,
} from "node:crypto";

const ONE_BLOCK = /^[\w-]{22}$/;
const SIGNATURE_BYTES = 16;

function keyFor(secret: string, purpose: string): Buffer {
  return Buffer.from(hkdfSync("sha256", secret, "", purpose, 16));
}

/** Turns two whole numbers into text and back. They are one AES block, so equal numbers give equal text. */
class NumberCipher {
  private readonly cipher: Cipher;
  private readonly decipher: Decipher;

  constructor(key: Buffer) {
    this.cipher = createCipheriv("aes-128-ecb", key, null).setAutoPadding(false);
    this.decipher = createDecipheriv("aes-128-ecb", key, null).setAutoPadding(false);
  }

  encrypt(first: number, second = 0): string {
    const block = Buffer.allocUnsafe(16);
    block.writeBigInt64BE(BigInt(first));
    block.writeBigInt64BE(BigInt(second), 8);
    return this.cipher.update(block).toString("base64url");
  }

  /** Undefined for text that it did not make. Such text almost never decrypts to two safe integers. */
  decrypt(text: string): [first: number, second: number] | undefined {
    if (!ONE_BLOCK.test(text)) return undefined;
    const block = this.decipher.update(Buffer.from(text, "base64url"));
    const [first, second] = [Number(block.readBigInt64BE()), Number(block.readBigInt64BE(8))];
    return Number.isSafeInteger(first) && Number.isSafeInteger(second) ? [first, second] : undefined;
  }
}

/** Encrypts and signs text of any length. Equal texts encrypt alike. */
class TextCipher {
  constructor(
    private readonly signingKey: Buffer,
    private readonly hidingKey: Buffer,
  ) {}

  /**
   * The result decrypts only under the same `scope`. The signature is also the cipher's initial counter, as in SIV mode.
   */
  encrypt(scope: string, text: string): string {
    const signature = this.sign(scope, Buffer.from(text));
    const hidden = createCipheriv("aes-128-ctr", this.hidingKey, signature).update(text);
    return Buffer.concat([signature, hidden]).toString("base64url");
  }

  decrypt(scope: string, encrypted: string): string | undefined {
    const bytes = Buffer.from(encrypted, "base64url");
    if (bytes.length <= SIGNATURE_BYTES) return undefined;
    const signature = bytes.subarray(0, SIGNATURE_BYTES);
    const text = createDecipheriv("aes-128-ctr", this.hidingKey, signature).update(
      bytes.subarray(SIGNATURE_BYTES),
    );
    return timingSafeEqual(signature, this.sign(scope, text)) ? text.toString() : undefined;
  }

  private sign(scope: string, text: Buffer): Buffer {
    return createHmac("sha256", this.signingKey)
      .update(JSON.stringify(scope))
      .update(text)
      .digest()
      .subarray(0, SIGNATURE_BYTES);
  }
}

export class CursorCipher {
  readonly reactionIds: NumberCipher;
  readonly listCursors: NumberCipher;
  readonly eventCursors: NumberCipher;
  readonly rankingCursors: TextCipher;
  /** The key of the fixed order in which outsiders see the private reactions of one minute. */
  readonly shuffleKey: string;
  private readonly hashKey: Buffer;

  constructor(secret: string) {
    this.reactionIds = new NumberCipher(keyFor(secret, "reaction ids"));
    this.listCursors = new NumberCipher(keyFor(secret, "list cursors"));
    this.eventCursors = new NumberCipher(keyFor(secret, "event cursors"));
    this.rankingCursors = new TextCipher(keyFor(secret, "signing cursors"), keyFor(secret, "hiding cursors"));
    this.shuffleKey = keyFor(secret, "shuffling").toString("hex");
    this.hashKey = keyFor(secret, "hashing");
  }

  /** A keyed hash, for text that must be recognised but not stored. */
  hash(text: string): string {
    return createHmac("sha256", this.hashKey).update(text).digest("base64url");
  }
}
