import { execFileSync } from "node:child_process";
import { scratchFolder } from "../support/backends.js";

/** A folder with two authorities, `ca` and `stranger`, and what the first has issued: `right`, `misnamed` and `client`. */
export function makeCertificates() {
  const folder = scratchFolder();
  const openssl = (line) => execFileSync("openssl", line.split(" "), { cwd: folder, stdio: "pipe" });
  const certify = (name, more = "") =>
    openssl(
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name} ` +
        `-keyout ${name}.key -out ${name}.pem${more}`,
    );
  const issue = (name, names) =>
    certify(
      name,
      ` -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=${names}`,
    );

  certify("ca");
  certify("stranger");
  issue("right", "IP:127.0.0.1");
  issue("misnamed", "DNS:localhost,IP:127.0.0.2");
  issue("client", "DNS:client");
  openssl("pkcs12 -export -in client.pem -inkey client.key -out client.p12 -passout pass:hunter2");
  // The servers do not run as this user.
  execFileSync("chmod", ["-R", "a+rX", folder]);
  return folder;
}
