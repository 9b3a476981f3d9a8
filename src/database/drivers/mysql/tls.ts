/** Turns an address's TLS settings into what mysql2 takes, and makes up for two things that it cannot do. */
import { connect, isIP, type Socket } from "node:net";
import { nodeTlsOptions } from "../networked/tls-files.js";
import { describeMysql, type MysqlAddress } from "./address.js";

const PACKET_HEADER_BYTES = 4;
/** In the server's greeting, the capability flags start this far after the zero that ends its version. */
const VERSION_END_TO_FLAGS = 14;
const TLS_CAPABILITY = 0x800;

/** mysql2's `ssl` option. */
export function sslOption(address: MysqlAddress) {
  if (!address.ssl) return undefined;
  return {
    ...nodeTlsOptions(address, describeMysql(address)),
    verifyIdentity: address.verify === "identity",
  };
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
