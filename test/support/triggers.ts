import { postgres } from "./backends.js";

/** Gives a table a trigger before each inserted row. `bodies` has what follows FOR EACH ROW, or for PostgreSQL its function's. */
export function beforeEachInsert(backend, { query }, table, bodies) {
  const trigger = `CREATE TRIGGER before_insert BEFORE INSERT ON ${table} FOR EACH ROW`;
  if (backend !== postgres) return query(`${trigger} ${bodies[backend.dialect]}`);
  return query(`CREATE FUNCTION before_insert() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN ${bodies.PostgreSQL}; RETURN NEW; END $$; ${trigger} EXECUTE FUNCTION before_insert()`);
}
