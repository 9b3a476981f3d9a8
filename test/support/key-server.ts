import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { cleanUp } from "./backends.js";

/** An identity provider on loopback. `auth` is the setting that trusts it, and `status` what it answers with. */
export async function startKeyServer() {
  const keys = [];
  const server = createServer((_request, response) => {
    provider.requests++;
    response
      .writeHead(provider.status, { "content-type": "application/json", ...provider.headers })
      .end(JSON.stringify({ keys }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUp(() => server.close().closeAllConnections());
  const jwksUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/jwks.json`;
  const auth = { jwksUrl, issuer: "the-issuer", audience: "the-audience" };

  const provider = {
    auth,
    status: 200,
    headers: {},
    requests: 0,
    async addKey(alg, { kid = alg, published = true, named = true } = {}) {
      const { publicKey, privateKey } = await generateKeyPair(alg);
      if (published) keys.push({ ...(await exportJWK(publicKey)), kid });
      const sign = (sub, claims = {}) =>
        new SignJWT({ sub, iss: auth.issuer, aud: auth.audience, exp: Date.now() / 1000 + 3600, ...claims })
          .setProtectedHeader({ alg, kid: named ? kid : undefined })
          .sign(privateKey);
      return { publicKey, sign };
    },
    withdrawKeys: () => void keys.splice(0),
  };
  return provider;
}
