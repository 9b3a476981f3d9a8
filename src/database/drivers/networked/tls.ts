/** Decides how a connection is encrypted, from what its URL says in the words of whichever driver it was written for. */
import { resolve } from "node:path";
import ipaddr from "ipaddr.js";
import { z } from "zod";
import type { UrlParameters } from "../../url-parameters.js";

/** Where a URL asks for several modes, the one that is last here holds. */
const MODES = {
  disable: { ssl: false, verify: "nothing" },
  prefer: { ssl: "preferred", verify: "nothing" },
  require: { ssl: true, verify: "nothing" },
  /** A file of authorities, which implies that the certificate is checked against it. */
  ownAuthority: { ssl: true, verify: "authority" },
  /** As in `ssl=true`: everything is checked, unless another parameter names the checks. */
  on: { ssl: true, verify: "identity" },
  noVerify: { ssl: true, verify: "nothing" },
  verifyCa: { ssl: true, verify: "authority" },
  verifyFull: { ssl: true, verify: "identity" },
} as const;

type Mode = keyof typeof MODES;

const either = (yes: Mode | null, no: Mode | null) => ({ true: yes, false: no, 1: yes, 0: no });

/** Each parameter's values, with the mode that they ask for. Null asks for nothing. */
const SPELLINGS: Record<string, Record<string, Mode | null>> = {
  ssl: { ...either("on", "disable"), require: "require", prefer: "prefer", "verify-full": "verifyFull" },
  "ssl-mode": {
    DISABLED: "disable",
    PREFERRED: "prefer",
    REQUIRED: "require",
    VERIFY_CA: "verifyCa",
    VERIFY_IDENTITY: "verifyFull",
    // PostgreSQL, and MariaDB's JDBC driver.
    disable: "disable",
    allow: "prefer",
    prefer: "prefer",
    require: "require",
    trust: "noVerify",
    "no-verify": "noVerify",
    "verify-full": "verifyFull",
  },
  // Prisma.
  sslaccept: { strict: "verifyFull", accept_invalid_certs: "noVerify" },
  // Go.
  tls: { ...either("on", "disable"), "skip-verify": "noVerify", preferred: "prefer" },
  // JDBC.
  sslfactory: { "org.postgresql.ssl.NonValidatingFactory": "noVerify" },
  useSSL: either("require", "disable"),
  requireSSL: either("require", null),
  verifyServerCertificate: either("verifyCa", null),
  trustServerCertificate: either(null, "on"),
  // Python.
  ssl_verify_cert: either("verifyCa", null),
  ssl_verify_identity: either("verifyFull", null),
};

/** `ssl={…}`, which holds options of Node's TLS. */
const sslJson = z
  .strictObject({
    rejectUnauthorized: z.boolean(),
    verifyIdentity: z.boolean(),
    ca: z.union([z.string(), z.array(z.string())]),
    cert: z.string(),
    key: z.string(),
    passphrase: z.string(),
    ciphers: z.string(),
    minVersion: z.enum(["TLSv1.2", "TLSv1.3"]),
    maxVersion: z.enum(["TLSv1.2", "TLSv1.3"]),
  })
  .partial();

export type TlsFile = "ca" | "cert" | "key" | "pfx";

export interface TlsSettings {
  /** "preferred" encrypts if the server offers to. */
  readonly ssl: boolean | "preferred";
  /** What is checked of the server's certificate. "identity" is its authority and its host. */
  readonly verify: "nothing" | "authority" | "identity";
  /** Whether TLS is on only because the host is public. An error then says how to turn it off. */
  readonly isTlsDefault: boolean;
  /** Absolute paths, by the option of Node's TLS that each file fills. They are read when connecting. */
  readonly tlsFiles: Readonly<Partial<Record<TlsFile, string>>>;
  /** The options of Node's TLS that the URL itself holds. */
  readonly tlsOptions: Omit<z.infer<typeof sslJson>, "rejectUnauthorized" | "verifyIdentity">;
}

/** What applies where the URL is silent. */
export interface TlsDefaults {
  /** The mode for a host that is not public. */
  readonly privateMode: "disable" | "prefer";
  /** The values of PGSSLMODE and PGSSLROOTCERT. */
  readonly mode?: string | undefined;
  readonly ca?: string | undefined;
}

/** In place of a CA's file, it stands for the authorities that Node trusts anyway. */
const SYSTEM_AUTHORITIES = "system";

/** Judges by the text alone: whoever could forge an answer from DNS could otherwise turn TLS off. */
function isPrivate(host: string): boolean {
  if (!ipaddr.isValid(host)) return /^\/|^[^.:]*$|\.(internal|local)\.?$/i.test(host);
  return ["loopback", "private", "uniqueLocal", "linkLocal", "unspecified"].includes(
    ipaddr.process(host).range(),
  );
}

function readJson(parameters: UrlParameters, text: string): [Mode, TlsSettings["tlsOptions"]] {
  try {
    const { rejectUnauthorized, verifyIdentity, ...options } = sslJson.parse(JSON.parse(text));
    if (rejectUnauthorized === false) return ["noVerify", options];
    return [verifyIdentity === false ? "verifyCa" : "verifyFull", options];
  } catch {
    // The parsers' own messages quote the text, which may hold a key.
    throw parameters.refusal(
      `ssl={…} must be JSON with no keys but ${Object.keys(sslJson.shape).join(", ")}, ` +
        'as in ssl={"rejectUnauthorized":true}. Check that a shell has not removed its quotes',
    );
  }
}

function readFiles(parameters: UrlParameters): Partial<Record<TlsFile, string>> {
  const [ca] = parameters.take("ssl-ca", "sslrootcert", "serverSslCert");
  const [cert] = parameters.take("ssl-cert");
  const [key] = parameters.take("ssl-key");
  const [pfx] = parameters.take("sslidentity");
  const empty = [ca, cert, key, pfx].find((given) => given?.value === "");
  if (empty) throw parameters.refusal(`${empty.name} must name a file`);
  // Prisma names the CA with `sslcert`. Everybody else means the client's certificate, and then gives its key too.
  if (cert?.name === "sslcert" && !key && !ca) return { ca: cert.value, pfx: pfx?.value };
  if (!cert !== !key)
    throw parameters.refusal("ssl-cert and ssl-key go together. The server's CA is named with ssl-ca");
  return { ca: ca?.value, cert: cert?.value, key: key?.value, pfx: pfx?.value };
}

/** Takes the TLS parameters out of `parameters`. `host` may be the path of a Unix socket. */
export function readTlsSettings(parameters: UrlParameters, host: string, defaults: TlsDefaults): TlsSettings {
  const asked = new Set<Mode>();
  const tlsOptions: TlsSettings["tlsOptions"] = {};
  for (const [name, meanings] of Object.entries(SPELLINGS)) {
    for (const given of parameters.take(name)) {
      const isJson = name === "ssl" && given.value.startsWith("{");
      const [mode, options] = isJson
        ? readJson(parameters, given.value)
        : [parameters.meaningOf(given, meanings)];
      if (mode) asked.add(mode);
      Object.assign(tlsOptions, options);
    }
  }
  for (const { value } of parameters.take("sslpassword")) tlsOptions.passphrase = value;
  if (parameters.takeValue("enabledTLSProtocols", "tlsVersions") === "TLSv1.3")
    tlsOptions.minVersion = "TLSv1.3";
  if (asked.size === 0 && defaults.mode)
    asked.add(parameters.meaningOf({ name: "PGSSLMODE", value: defaults.mode }, SPELLINGS["ssl-mode"]!)!);

  const files = readFiles(parameters);
  if (!asked.has("disable") && !tlsOptions.ca) files.ca ??= defaults.ca;
  if (files.ca) asked.add(files.ca === SYSTEM_AUTHORITIES ? "on" : "ownAuthority");
  const isTlsDefault = asked.size === 0 && !isPrivate(host);
  if (isTlsDefault) asked.add("on");
  if (files.cert ?? files.pfx) asked.add("require");
  if (asked.has("disable") && asked.size > 1)
    throw parameters.refusal("its parameters turn TLS both on and off. Remove one");

  const paths = Object.entries(files).filter(([, path]) => path && path !== SYSTEM_AUTHORITIES);
  const tlsFiles = Object.fromEntries(paths.map(([option, path]) => [option, resolve(path)]));
  const mode = (Object.keys(MODES) as Mode[]).findLast((known) => asked.has(known)) ?? defaults.privateMode;
  // Anybody can get a certificate from a public authority, so with those only the name proves anything.
  const needsName = mode === "verifyCa" && !tlsFiles.ca && !tlsOptions.ca;
  return { ...MODES[needsName ? "verifyFull" : mode], isTlsDefault, tlsFiles, tlsOptions };
}
