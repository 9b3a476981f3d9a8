/** How TypeORM and pg are told to connect to a PostgreSQL address. It adds sslmode=prefer and channel_binding=require. */
import type pg from "pg";
import { nodeTlsOptions } from "../networked/tls-files.js";
import { pgLibrary } from "../networked/libraries.js";
import { describePostgres, type PostgresAddress } from "./address.js";
import { ORM_TYPES } from "./values.js";

/** A client with the numbers that the server sent when it connected. A request to cancel must quote them. */
export type Client = pg.Client & { readonly backendKey: { processID: number; secretKey: number } };

const NO_TLS_OFFERED = "The server does not support SSL connections";

function tlsOption(address: PostgresAddress): pg.ClientConfig["ssl"] {
  if (!address.ssl) return false;
  const options = nodeTlsOptions(address, describePostgres(address));
  return address.verify === "identity" ? options : { ...options, checkServerIdentity: () => undefined };
}

/** pg binds the channel where it can, but would go on without. This hangs up first, before any password is sent. */
function insistOnChannelBinding({ connection }: pg.Client): void {
  let isProved = false;
  const refuse = (): void =>
    void connection.stream.destroy(
      new Error("channel_binding=require needs TLS and a SCRAM password, and the server offers less"),
    );
  connection
    .on("authenticationCleartextPassword", refuse)
    .on("authenticationMD5Password", refuse)
    .on("authenticationSASL", ({ mechanisms }: { mechanisms: string[] }) => {
      if (!mechanisms.includes("SCRAM-SHA-256-PLUS") || !("getPeerCertificate" in connection.stream))
        refuse();
    })
    .on("authenticationSASLFinal", () => (isProved = true))
    .on("readyForQuery", () => {
      if (isProved) return;
      connection.emit("error", new Error("channel_binding=require, and the server asked for no password"));
      connection.stream.destroy();
    });
}

/** pg's pool and client, for this address alone. */
function classesFor(address: PostgresAddress): { Pool: typeof pg.Pool; Client: new () => Client } {
  const { host, port, username, password, database, options, applicationName, channelBinding } = address;
  const tls = tlsOption(address);
  const config = {
    host,
    port,
    user: username,
    password,
    database,
    options,
    application_name: applicationName,
    ssl: tls,
    enableChannelBinding: channelBinding !== false,
    types: ORM_TYPES,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    // As an option of the pool, it would also limit the wait for a connection that is in use.
    connectionTimeoutMillis: address.connectTimeoutMs,
  };

  class Client extends pgLibrary().Client {
    backendKey = { processID: 0, secretKey: 0 };

    constructor() {
      super(config);
      this.connection.once("backendKeyData", (key: typeof this.backendKey) => (this.backendKey = key));
      if (channelBinding === true) insistOnChannelBinding(this);
    }
  }

  type Connected = Parameters<pg.Pool["connect"]>[0];
  /** pg either insists on TLS or never asks for it. TypeORM always connects with a callback. */
  class Pool extends pgLibrary().Pool {
    override connect(): Promise<pg.PoolClient>;
    override connect(callback: Connected): void;
    override connect(callback?: Connected): Promise<pg.PoolClient> | void {
      if (!callback) return super.connect();
      super.connect((error, client, release) => {
        // After any other failure TLS is tried again, as the address may have come to lead to a server that insists on it.
        const goesPlain = error?.message === NO_TLS_OFFERED && address.ssl === "preferred";
        if (error) config.ssl = goesPlain ? false : tls;
        if (goesPlain) super.connect(callback);
        else callback(error, client, release);
      });
    }
  }
  return { Pool, Client };
}

export function postgresOptions(address: PostgresAddress) {
  const { Pool, Client } = classesFor(address);
  return {
    type: "postgres",
    driver: { Pool },
    database: address.database,
    schema: address.schema,
    poolSize: address.poolSize,
    installExtensions: false,
    // The pool drops an idle connection that has failed, and the next statement finds out why.
    poolErrorHandler: () => undefined,
    extra: { Client, idleTimeoutMillis: 0 },
  } as const;
}
