/**
 * For the processes that the tests start. Most end within seconds, before optimised code has paid for its compiling, so
 * V8 is told to wait twenty times as long before it optimises. Later versions of Node do not have this flag.
 */
export const OPTIMISE_LATE = process.version.startsWith("v20.") ? ["--interrupt-budget=1500000"] : [];
