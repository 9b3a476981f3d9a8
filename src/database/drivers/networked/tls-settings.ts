/** Reads what a database URL says about TLS, in the words of whichever driver its host wrote it for. */
import { resolve } from "node:path";
import { z } from "zod";
import type { UrlParameter, UrlParameters } from "../../url-parameters.js";

/** What is checked of the server's certificate, the strictest first. "identity" includes "authority". */
const VERIFICATIONS = ["identity", "authority", "nothing"] as const;
type Verification = (typeof VERIFICATIONS)[number];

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
  readonly verify: Verification;
  /** Absolute paths, by the option of Node's TLS that each file fills. They are read when connecting. */
  readonly tlsFiles: Readonly<Partial<Record<TlsFile, string>>>;
  /** The options of Node's TLS that the URL itself holds. */
  readonly tlsOptions: Omit<z.infer<typeof sslJson>, "rejectUnauthorized" | "verifyIdentity">;
}

/** What one parameter asks for. */
interface TlsRequest {
  readonly ssl?: TlsSettings["ssl"];
  readonly verify?: Verification;
  /** Applies only if no parameter has a `verify`. */
  readonly verifyByDefault?: Verification;
  readonly options?: TlsSettings["tlsOptions"];
}

const OFF: TlsRequest = { ssl: false };
const PREFERRED: TlsRequest = { ssl: "preferred" };
const REQUIRED: TlsRequest = { ssl: true };
const ON: TlsRequest = { ssl: true, verifyByDefault: "identity" };
const UNVERIFIED: TlsRequest = { ssl: true, verify: "nothing" };
const VERIFY_CA: TlsRequest = { ssl: true, verify: "authority" };
const VERIFY_IDENTITY: TlsRequest = { ssl: true, verify: "identity" };

/** In place of a CA's file, it stands for the authorities that are trusted anyway. */
const SYSTEM_AUTHORITIES = "system";

const either = (yes: TlsRequest, no: TlsRequest): Record<string, TlsRequest> => ({
  true: yes,
  false: no,
  1: yes,
  0: no,
});

/** Each parameter's values, with what they ask for. */
const REQUESTS: Record<string, Record<string, TlsRequest>> = {
  ssl: { ...either(ON, OFF), require: REQUIRED, prefer: PREFERRED, "verify-full": VERIFY_IDENTITY },
  "ssl-mode": {
    DISABLED: OFF,
    PREFERRED,
    REQUIRED,
    VERIFY_CA,
    VERIFY_IDENTITY,
    // These are the words of PostgreSQL, which some hosts use for MySQL too, and of MariaDB's JDBC driver.
    disable: OFF,
    allow: PREFERRED,
    prefer: PREFERRED,
    require: REQUIRED,
    trust: UNVERIFIED,
    "no-verify": UNVERIFIED,
    "verify-full": VERIFY_IDENTITY,
  },
  // Prisma.
  sslaccept: { strict: VERIFY_IDENTITY, accept_invalid_certs: UNVERIFIED },
  // Go.
  tls: { ...either(ON, OFF), "skip-verify": UNVERIFIED, preferred: PREFERRED },
  // JDBC.
  sslfactory: { "org.postgresql.ssl.NonValidatingFactory": UNVERIFIED },
  useSSL: either(REQUIRED, OFF),
  requireSSL: either(REQUIRED, {}),
  verifyServerCertificate: either(VERIFY_CA, { verify: "nothing" }),
  trustServerCertificate: either({ verify: "nothing" }, { verifyByDefault: "identity" }),
  // Python.
  ssl_verify_cert: either(VERIFY_CA, { verify: "nothing" }),
  ssl_verify_identity: either(VERIFY_IDENTITY, { verifyByDefault: "authority" }),
};

function readJson(parameters: UrlParameters, text: string): TlsRequest {
  try {
    const { rejectUnauthorized, verifyIdentity, ...options } = sslJson.parse(JSON.parse(text));
    if (rejectUnauthorized === false) return { ...UNVERIFIED, options };
    return { ...(verifyIdentity === false ? VERIFY_CA : VERIFY_IDENTITY), options };
  } catch {
    // The parsers' own messages quote the text, which may hold a key.
    throw parameters.refusal(
      `ssl={…} must be JSON with no keys but ${Object.keys(sslJson.shape).join(", ")}, ` +
        'as in ssl={"rejectUnauthorized":true}. Check that a shell has not removed its quotes',
    );
  }
}

function readRequests(parameters: UrlParameters): TlsRequest[] {
  return Object.entries(REQUESTS).flatMap(([name, meanings]) =>
    parameters
      .take(name)
      .map((given) =>
        name === "ssl" && given.value.startsWith("{")
          ? readJson(parameters, given.value)
          : parameters.meaningOf(given, meanings),
      ),
  );
}

function readFiles(parameters: UrlParameters, ca: UrlParameter | undefined): TlsSettings["tlsFiles"] {
  const [cert] = parameters.take("ssl-cert");
  const [key] = parameters.take("ssl-key");
  const [pfx] = parameters.take("sslidentity");
  // Prisma names the CA with `sslcert`. Everybody else means the client's certificate, and then gives its key too.
  const files: Partial<Record<TlsFile, UrlParameter>> =
    cert?.name === "sslcert" && !key && !ca ? { ca: cert, pfx } : { ca, cert, key, pfx };
  if (Boolean(files.cert) !== Boolean(files.key))
    throw parameters.refusal("ssl-cert and ssl-key go together. The server's CA is named with ssl-ca");

  const paths: Partial<Record<TlsFile, string>> = {};
  for (const [option, given] of Object.entries(files)) {
    if (given?.value === "") throw parameters.refusal(`${given.name} must name a file`);
    if (given && given.value !== SYSTEM_AUTHORITIES) paths[option as TlsFile] = resolve(given.value);
  }
  return paths;
}

function strictest(asked: readonly (Verification | undefined)[]): Verification | undefined {
  return VERIFICATIONS.find((verification) => asked.includes(verification));
}

/** Takes the TLS parameters. Where two of them ask for different checks, the stricter one holds. */
export function readTlsSettings(parameters: UrlParameters, byDefault: TlsSettings["ssl"]): TlsSettings {
  const requests = readRequests(parameters);
  const [ca] = parameters.take("ssl-ca", "sslrootcert", "serverSslCert");
  const tlsFiles = readFiles(parameters, ca);
  if (ca?.value === SYSTEM_AUTHORITIES) requests.push(ON);
  if (Object.keys(tlsFiles).length > 0) requests.push(REQUIRED);
  if (tlsFiles.ca) requests.push({ verifyByDefault: "authority" });
  for (const { value } of parameters.take("sslpassword")) requests.push({ options: { passphrase: value } });
  for (const { value } of parameters.take("enabledTLSProtocols", "tlsVersions")) {
    if (value === "TLSv1.3") requests.push({ options: { minVersion: value } });
  }

  if (requests.every(({ ssl }) => ssl === undefined)) requests.push({ ssl: byDefault });

  const asksFor = (wanted: TlsSettings["ssl"]): boolean => requests.some(({ ssl }) => ssl === wanted);
  const ssl = asksFor(true) || (asksFor("preferred") && "preferred");
  if (ssl && asksFor(false)) throw parameters.refusal("its parameters turn TLS both on and off. Remove one");
  const verify =
    strictest(requests.map((request) => request.verify)) ??
    strictest(requests.map((request) => request.verifyByDefault)) ??
    "nothing";
  const tlsOptions = requests.reduce<TlsSettings["tlsOptions"]>(
    (all, { options }) => ({ ...all, ...options }),
    {},
  );
  return { ssl, verify, tlsFiles, tlsOptions };
}
