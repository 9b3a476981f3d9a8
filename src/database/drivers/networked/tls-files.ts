/** Turns an address's TLS settings into Node's options, and explains their failures. */
import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { SetupError } from "../../../domain/errors.js";
import type { ServerAddress } from "./address.js";
import type { TlsFile, TlsSettings } from "./tls.js";

const FILE_DESCRIPTIONS: Record<TlsFile, string> = {
  ca: "CA file",
  cert: "client certificate file",
  key: "client key file",
  pfx: "client identity file",
};

/** Errors leave the path out, since a key that was pasted in its place would be printed. */
function readTlsFile({ tlsFiles }: TlsSettings, label: string, file: TlsFile): Buffer | undefined {
  const path = tlsFiles[file];
  if (path === undefined) return undefined;
  const described = `${FILE_DESCRIPTIONS[file]} for ${label}`;
  let content: Buffer;
  try {
    content = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(
      `Cannot read the ${described} (${code}). A relative path starts at ${process.cwd()}.`,
    );
  }
  // Node would ignore such a file, and then blame the server's certificate.
  if (file === "ca" && !content.includes("CERTIFICATE-----"))
    throw new SetupError(`The ${described} holds no PEM certificate. Download it again, in PEM format.`);
  return content;
}

/** The options of Node's TLS. Throws a SetupError, which names the database by `label`, for a file that cannot be used. */
export function nodeTlsOptions(settings: TlsSettings, label: string) {
  const { tlsOptions, verify } = settings;
  const options = {
    ...tlsOptions,
    ca: readTlsFile(settings, label, "ca") ?? tlsOptions.ca,
    cert: readTlsFile(settings, label, "cert") ?? tlsOptions.cert,
    key: readTlsFile(settings, label, "key") ?? tlsOptions.key,
    pfx: readTlsFile(settings, label, "pfx"),
  };
  try {
    // mysql2 does this while it handles the server's greeting, where a failure would end the process.
    createSecureContext(options);
  } catch (error) {
    throw new SetupError(`Cannot use the TLS settings in the URL of ${label}: ${(error as Error).message}`);
  }
  return { ...options, rejectUnauthorized: verify !== "nothing" };
}

/** Adds the ways out to an error that comes of TLS which nobody asked for. Any other error is returned as it is. */
export function withTlsAdvice({ isTlsDefault, host }: ServerAddress, error: Error): Error {
  if (!isTlsDefault || error instanceof SetupError || !/SSL|TLS|secure conn|certificate/i.test(error.message))
    return error;
  return new SetupError(
    `${host} is a public host, so Plaudit requires verified TLS, which failed: ${error.message}. Add your provider's ` +
      "CA file to the URL with ssl-ca=FILE. To opt out, add sslmode=require (encrypted, not verified) or sslmode=disable.",
    { cause: error },
  );
}
