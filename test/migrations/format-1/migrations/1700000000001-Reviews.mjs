export const plauditMigration = true;

/** Runs once for each tenant. It is an application's own index, column, table and foreign key. */
export async function up(queryRunner, { table, tablePrefix }) {
  await queryRunner.query(`CREATE INDEX ${tablePrefix}by_title ON ${table("reactants")} (title)`);
  await queryRunner.query(`ALTER TABLE ${table("reactions")} ADD COLUMN reviewed_at BIGINT`);
  await queryRunner.query(`CREATE TABLE ${tablePrefix}reviews (reactant_id BIGINT NOT NULL PRIMARY KEY,
    CONSTRAINT ${tablePrefix}reviews_fk FOREIGN KEY (reactant_id) REFERENCES ${table("reactants")} (id))`);
}

export async function down() {}
