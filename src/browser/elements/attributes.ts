import { PlauditClientError, type ReactantRef } from "../client/index.js";

/** The value of an attribute that an element cannot do without. A framework may have set it to a number. */
export function required(attribute: string, value: string | undefined): string {
  const text = String(value ?? "");
  if (text) return text;
  throw new PlauditClientError("BAD_USER_INPUT", `The element needs a ${attribute} attribute.`);
}

export function refOf(element: Record<"reactantType" | "reactantKey", string | undefined>): ReactantRef {
  return {
    type: required("reactant-type", element.reactantType),
    key: required("reactant-key", element.reactantKey),
  };
}
