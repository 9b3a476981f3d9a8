/** Reads an application's file. It opens a connection of its own, as Plaudit's would create a missing file, and switch an existing one to write-ahead logging. */
import { badInput } from "../../../domain/errors.js";
import type { Driver } from "../../driver.js";
import type { SqliteAddress } from "./address.js";
import { sqliteLibrary } from "./library.js";

function open({ path }: SqliteAddress) {
  const handle = new (sqliteLibrary())(path, { readonly: true, fileMustExist: true });
  const columns = handle.prepare<[string], string>("SELECT lower(name) FROM pragma_table_xinfo(?)").pluck();
  return { handle: handle.exec("BEGIN"), columns };
}

export function foreignReader(address: SqliteAddress): Driver["readAsForeign"] {
  return async ({ timeZone, onFailure }, work) => {
    if (timeZone !== undefined)
      throw badInput("--connection-time-zone does not apply to SQLite. Use --time-zone.");
    let opened: ReturnType<typeof open>;
    try {
      opened = open(address);
    } catch (error) {
      throw onFailure(error as Error);
    }
    const { handle, columns } = opened;
    return work({
      rows: <Row>(select: string) => handle.prepare<[], Row>(select).iterate(),
      columns(table) {
        const names = columns.all(table);
        return Promise.resolve(names.length > 0 ? names : undefined);
      },
    }).finally(() => handle.close());
  };
}
