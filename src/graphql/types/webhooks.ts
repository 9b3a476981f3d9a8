import { Field, Int, ObjectType, registerEnumType } from "type-graphql";
import type { WebhookStatus as StatusName } from "../../webhooks/reports.js";
import { DateTime } from "./scalars.js";

const WebhookStatus = { ACTIVE: "ACTIVE", RETRYING: "RETRYING", PAUSED: "PAUSED" } satisfies Record<
  StatusName,
  StatusName
>;

registerEnumType(WebhookStatus, {
  name: "WebhookStatus",
  description: "Whether a webhook is sending.",
  valuesConfig: {
    ACTIVE: { description: "It sends events as they come." },
    RETRYING: { description: "Its last request failed, and will be repeated." },
    PAUSED: {
      description: "It got 410, or failed for three days. `plaudit webhook resume` starts it again.",
    },
  },
});

@ObjectType({ description: "How one configured webhook is doing.", simpleResolvers: true })
export class Webhook {
  @Field(() => String, { description: "Its name in the configuration." })
  name!: string;

  @Field(() => String, {
    description: "The scheme, host and port of its URL. The rest may be secret, and is never shown.",
  })
  origin!: string;

  @Field(() => WebhookStatus, { description: "Whether it is sending." })
  status!: StatusName;

  @Field(() => Int, {
    description:
      "The events that it has not got past, whether or not its filter takes them. Counting stops at 10,000.",
  })
  backlog!: number;

  @Field(() => DateTime, { nullable: true, description: "When the oldest of those was committed." })
  backlogSince!: Date | null;

  @Field(() => Int, { description: "The requests that have failed since it last delivered or was resumed." })
  failures!: number;

  @Field(() => String, {
    nullable: true,
    description: "Why the last of those failed. It is for people, and its wording may change.",
  })
  lastError!: string | null;

  @Field(() => DateTime, { nullable: true, description: "While RETRYING, when the next request is due." })
  retryAt!: Date | null;

  @Field(() => DateTime, { nullable: true, description: "When the receiver last accepted a request." })
  lastDeliveryAt!: Date | null;

  @Field(() => DateTime, {
    nullable: true,
    description: "When undelivered events were last found to have left the log.",
  })
  lastLossAt!: Date | null;
}
