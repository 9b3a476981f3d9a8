import { expect, test } from "@jest/globals";
import { Lanes } from "../../src/fairness/lanes.js";
import { Audience } from "../../src/graphql/subscriptions/audience.js";

function audienceOf(lanes, callers) {
  const audience = new Audience(lanes.ofSharedWork({}));
  for (const caller of callers) audience.add(lanes.ofCaller(caller, {}));
  return audience;
}

const occupy = (audience) => {
  for (let n = 0; n < 5; n++) void audience.lane.costly(() => new Promise(() => undefined));
};

const crowd = Array.from({ length: 20 }, (_, at) => `visitor${at}`);

test.each([
  ["two others", ["ann", "bob"]],
  ["one of them and another", ["eve", "ann"]],
  ["a crowd", crowd],
])("the backlog of two callers' shared work does not hold up that of %s", async (_who, callers) => {
  const lanes = new Lanes();
  occupy(audienceOf(lanes, ["eve", "eve's address"]));
  const pushed = audienceOf(lanes, callers).lane.costly(async () => "pushed");
  const waited = new Promise((resolve) => setTimeout(resolve, 1000, "held up").unref());
  expect(await Promise.race([pushed, waited])).toBe("pushed");
});
