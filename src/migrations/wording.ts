/** How the schema's messages name tenants and commands. */

export function whose(tenant: string | null): string {
  return tenant === null ? "the default tenant" : `tenant ${tenant}`;
}

export function storeOf(tenant: string | null): string {
  return tenant === null ? "The store" : `The store of tenant ${tenant}`;
}

export function command(words: string, tenant: string | null): string {
  return `\`plaudit ${words}${tenant === null ? "" : ` --tenant ${tenant}`}\``;
}

export function renameCommand(fromPrefix: string, tenant: string | null): string {
  return command(`rename-tables --from-prefix ${fromPrefix || '""'}`, tenant);
}
