/** Turns an address's TLS settings into what mysql2 takes, and makes up for two things that it cannot do. */
import { readFileSync } from "node:fs";
import { connect, isIP, type Socket } from "node:net";
import { createSecureContext } from "node:tls";
import { describeMysql, type MysqlAddress } from "./address.js";
import type { TlsFile } from "./tls-settings.js";
import { SetupError } from "../../../domain/errors.js";

const FILE_DESCRIPTIONS: Record<TlsFile, string> = {
  ca: "CA file",
  cert: "client certificate file",
  key: "client key file",
  pfx: "client identity file",
};

const PACKET_HEADER_BYTES = 4;
/** In the server's greeting, the capability flags start this far after the zero that ends its version. */
const VERSION_END_TO_FLAGS = 14;
const TLS_CAPABILITY = 0x800;

/** Errors leave the path out, since a key that was pasted in its place would be printed. */
function readTlsFile(address: MysqlAddress, file: TlsFile): Buffer | undefined {
  const path = address.tlsFiles[file];
  if (path === undefined) return undefined;
  const described = `${FILE_DESCRIPTIONS[file]} that the URL of ${describeMysql(address)} names`;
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

/** mysql2's `ssl` option. Throws a SetupError for a file that cannot be read or used. */
export function sslOption(address: MysqlAddress) {
  const { ssl, verify, tlsOptions } = address;
  if (!ssl) return undefined;
  const options = {
    ...tlsOptions,
    ca: readTlsFile(address, "ca") ?? tlsOptions.ca,
    cert: readTlsFile(address, "cert") ?? tlsOptions.cert,
    key: readTlsFile(address, "key") ?? tlsOptions.key,
    pfx: readTlsFile(address, "pfx"),
  };
  try {
    // mysql2 does this while it handles the server's greeting, where a failure would end the process.
    createSecureContext(options);
  } catch (error) {
    const { message } = error as Error;
    throw new SetupError(`Cannot use the TLS settings in the URL of ${describeMysql(address)}: ${message}`);
  }
  return { ...options, rejectUnauthorized: verify !== "nothing", verifyIdentity: verify === "identity" };
}

/** Calls back if the server's greeting does not offer TLS. It listens before mysql2 does, and so hears it first. */
function whenTlsIsNotOffered(socket: Socket, callback: () => void): void {
  let greeting = Buffer.alloc(0);
  socket.on("data", function read(bytes: Buffer) {
    greeting = Buffer.concat([greeting, bytes]);
    const versionEnd = greeting.indexOf(0, PACKET_HEADER_BYTES);
    const flagsAt = versionEnd + VERSION_END_TO_FLAGS;
    if (versionEnd < 0 || greeting.length < flagsAt + 2) return;
    socket.off("data", read);
    if (!(greeting.readUInt16LE(flagsAt) & TLS_CAPABILITY)) callback();
  });
}

/** mysql2's `stream` option, which opens each connection's socket. Undefined where mysql2's own socket will do. */
export function streamOption({ host, port, socketPath, ssl, verify }: MysqlAddress) {
  if (ssl !== "preferred" && !(ssl && verify === "identity" && isIP(host))) return undefined;
  return ({ config }: { config: { ssl: unknown } }): Socket => {
    const socket = socketPath ? connect(socketPath) : connect({ host, port, noDelay: true, keepAlive: true });
    // mysql2 gives Node no name for an IP address. Node then checks the certificate against the socket's `_host`,
    // which it sets itself only for a DNS name, and failing that against "localhost".
    Object.assign(socket, { _host: host });
    // mysql2 either insists on TLS or never asks for it. `config` belongs to this connection alone.
    if (ssl === "preferred") whenTlsIsNotOffered(socket, () => (config.ssl = false));
    return socket;
  };
}
