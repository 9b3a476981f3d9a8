import { expect, test } from "@jest/globals";
import { Accounts } from "../../src/fairness/account.js";
import { Audience } from "../../src/graphql/subscriptions/audience.js";

function audienceOf(accounts, callers) {
  const audience = new Audience(accounts.shared);
  for (const caller of callers) audience.add(accounts.ofCaller(caller));
  return audience;
}

const crowd = Array.from({ length: 20 }, (_, at) => `visitor${at}`);

test.each([
  ["two others", ["ann", "bob"]],
  ["one of them and another", ["eve", "ann"]],
  ["a crowd", crowd],
])("the backlog of two callers' shared work does not hold up that of %s", (_who, callers) => {
  const accounts = new Accounts();
  const busy = audienceOf(accounts, ["eve", "eve's address"]);
  for (let n = 0; n < 5; n++) void busy.account.limiter("costly")(() => new Promise(() => undefined));
  const limiter = audienceOf(accounts, callers).account.limiter("costly");
  expect(limiter.activeCount).toBe(0);
});
