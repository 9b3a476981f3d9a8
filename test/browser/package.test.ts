/** plaudit-client, packed and installed outside the checkout. */
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "@jest/globals";
import { scratchFolder, shared } from "../support/backends.js";
import { typeErrors } from "../support/type-check.js";

let project;
let installed;

/** Gives what the command printed, whether or not it succeeded. */
async function run(command, ...args) {
  const { stdout, stderr } = await promisify(execFile)(command, args, { cwd: project }).catch(
    (error) => error,
  );
  return `${stdout}${stderr}`.trim();
}

beforeAll(
  shared(async () => {
    project = scratchFolder();
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    // Other suites are using the build, so this does not build again. .ci/installs packs from nothing.
    const tarball = await run(
      "npm",
      "pack",
      "--ignore-scripts",
      "--silent",
      resolve("packages/plaudit-client"),
    );
    await run("npm", "install", "--no-audit", "--no-fund", `./${tarball}`);
    installed = {
      names: readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith(".")),
      kilobytes: parseInt(await run("du", "-sk", "node_modules")),
    };
  }),
);

function addReact() {
  mkdirSync(join(project, "node_modules/@types"), { recursive: true });
  for (const name of ["react", "react-dom", "@types/react", "@types/react-dom"]) {
    if (!readdirSync(join(project, "node_modules", name, "..")).includes(name.split("/").at(-1)))
      symlinkSync(resolve("node_modules", name), join(project, "node_modules", name));
  }
}

test("it is under 5 MB, and brings no other package", () => {
  expect(installed.names).toEqual(["plaudit-client"]);
  expect(installed.kilobytes).toBeLessThan(5000);
});

test("with no React and no DOM, the client and the elements import and share their translations", async () => {
  const script = `
    const { errorText } = await import("plaudit-client");
    const { translate } = await import("plaudit-client/elements");
    translate("de", { errors: { CLOSED: "Zu." } });
    console.log(errorText({ code: "CLOSED" }, "de"));`;
  expect(await run(process.execPath, "--input-type=module", "-e", script)).toBe("Zu.");
});

test("on a server, a hook renders its first value, and says when it has no provider", async () => {
  addReact();
  const script = `
    import { createElement as h } from "react";
    import { renderToString } from "react-dom/server";
    import { createClient } from "plaudit-client";
    import { PlauditProvider, useBudget } from "plaudit-client/react";
    const Left = () => useBudget({ type: "Vote", reactantType: "Idea" }, { initial: { total: 3, left: 2 } }).budget.left;
    console.log(renderToString(h(PlauditProvider, { client: createClient({ url: "https://example.test" }) }, h(Left))));
    try { renderToString(h(Left)); } catch ({ code }) { console.log(code); }`;
  expect(await run(process.execPath, "--input-type=module", "-e", script)).toBe("2\nBAD_USER_INPUT");
});

test.each([
  ["bundler", "ESNext"],
  ["nodenext", "NodeNext"],
])(
  "hooks and elements type-check in strict JSX, with moduleResolution %s",
  async (moduleResolution, module) => {
    addReact();
    cpSync("test/browser/support/hooks-page.tsx", join(project, "page.tsx"));
    writeFileSync(
      join(project, "wrong.tsx"),
      `import { useRanking } from "plaudit-client/react";
    export const good = <plaudit-ranking reactant-type="Post" season="WEEK" season-back={1} where={{ open: true }} more />;
    // @ts-expect-error There is no such order.
    export const order = <plaudit-ranking reactant-type="Post" by="FINEST" />;
    // @ts-expect-error The key is missing.
    export const keyless = <plaudit-reactions reactant-type="Post" />;
    // @ts-expect-error There is no such condition.
    useRanking({ of: { type: "Post", where: { status: "open" } } });`,
    );
    const options = { moduleResolution, module, jsx: "react-jsx", target: "ES2022", types: [], noEmit: true };
    expect(await typeErrors(project, ["page.tsx", "wrong.tsx"], options)).toBe("");
  },
);
