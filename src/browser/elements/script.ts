/** The entry of /plaudit.js: the elements and the client, talking by default to the server that sent them. */
import { setDefaultUrl } from "./clients.js";

export { createClient, errorText, findCounter, PlauditClientError } from "../client/index.js";
export { configure, translate } from "./index.js";

setDefaultUrl(new URL("graphql", import.meta.url).href);
