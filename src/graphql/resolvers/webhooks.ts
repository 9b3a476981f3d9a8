import { Ctx, Query, Resolver } from "type-graphql";
import { MAX_WEBHOOKS } from "../../config/webhook-settings.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { Webhook } from "../types/webhooks.js";

@Resolver()
export class WebhookResolver {
  @Query(() => [Webhook], { description: "Staff only. The tenant's webhooks, in the configuration's order." })
  @Cost({ length: MAX_WEBHOOKS, work: 1000 })
  webhooks(@Ctx() context: Context) {
    return context.tenant.webhooks.reports();
  }
}
