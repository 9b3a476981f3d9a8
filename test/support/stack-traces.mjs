import { beforeEach } from "@jest/globals";

// Loading a user's TypeScript file starts Babel, whose formatter would give every later failure a wrong line number.
beforeEach(() => void delete Error.prepareStackTrace);
