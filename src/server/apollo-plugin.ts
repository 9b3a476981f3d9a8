import type { ApolloServerPlugin } from "@apollo/server";
import type { Ref } from "../domain/refs.js";
import type { Role } from "../domain/staff.js";

/** The `contextValue` that a host's plugins see. */
export interface ApolloContext {
  /** Null for the default tenant. */
  readonly tenant: string | null;
  readonly role: Role | null;
  /** Whether the role is `admin`. */
  readonly admin: boolean;
  /** Whom the token names. */
  readonly reacter: Ref | null;
}

export type ApolloPlugin = ApolloServerPlugin<ApolloContext>;
