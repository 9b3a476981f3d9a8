/** How the schema's messages name tenants, commands and causes. */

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

/**
 * An error's message, or else its code. Node gives no message when every address of a host name refuses the
 * connection.
 */
export function causeOf(error: unknown): string {
  const { message, code } = Object(error) as { message?: string; code?: string };
  return message || code || String(error);
}
