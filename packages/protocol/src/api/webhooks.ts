import * as z from 'zod';
import { countSchema, timeSchema } from './common.ts';

export const webhookEventSchema = z.enum(['failure.new', 'failure.regressed', 'failure.fixed']);
export type WebhookEvent = z.infer<typeof webhookEventSchema>;

export const newWebhookSchema = z.object({
  url: z.url({ protocol: /^https?$/ }).max(2000),
  format: z.enum(['json', 'slack']).default('json'),
  events: z.array(webhookEventSchema).min(1).max(3).default(webhookEventSchema.options),
});
export type NewWebhook = z.infer<typeof newWebhookSchema>;

export const webhookSchema = newWebhookSchema.extend({ id: z.string(), createdAt: timeSchema });
export type Webhook = z.infer<typeof webhookSchema>;

/** The secret is shown only this once. */
export const createdWebhookSchema = webhookSchema.extend({ secret: z.string() });

export const webhookListSchema = z.object({ webhooks: z.array(webhookSchema) });

export const deliverySchema = z.object({
  id: z.string(),
  event: z.enum([...webhookEventSchema.options, 'ping']),
  failureId: z.string().nullable(),
  state: z.enum(['pending', 'delivered', 'failed']),
  attempts: z.array(
    z.object({ at: timeSchema, status: countSchema.nullable(), error: z.string().nullable() }),
  ),
  createdAt: timeSchema,
  nextAttemptAt: timeSchema.nullable(),
});
export type Delivery = z.infer<typeof deliverySchema>;

/** Newest first. */
export const deliveryListSchema = z.object({ deliveries: z.array(deliverySchema), total: countSchema });
