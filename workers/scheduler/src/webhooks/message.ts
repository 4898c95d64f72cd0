import { createHmac } from 'node:crypto';
import type { Failure } from '@longcheck/protocol/api/failures';
import type { DueDelivery } from '@longcheck/store/webhooks/deliveries';

const HEADLINES: Record<DueDelivery['event'], string> = {
  'failure.new': 'New failure',
  'failure.regressed': 'Regression',
  'failure.fixed': 'Fixed',
  ping: 'Test message',
};
const SHORT_HASH = 10;
const MAX_SYMPTOMS = 5;
const MAX_NAME_CHARACTERS = 300;

/** The same on every attempt. */
export function bodyOf(delivery: DueDelivery): string {
  const { event, createdAt, project, failure } = delivery;
  return JSON.stringify(
    delivery.format === 'slack'
      ? slackMessage(delivery)
      : { type: event, timestamp: createdAt.toISOString(), data: { project, failure } },
  );
}

/** As Standard Webhooks has it, so that receivers can use its libraries. */
export function signatureHeaders(
  { id, secret }: DueDelivery,
  body: string,
  now: Date,
): Record<string, string> {
  const timestamp = String(Math.floor(now.getTime() / 1000));
  const key = Buffer.from(secret.slice('whsec_'.length), 'base64');
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

function slackMessage({ event, project, failure }: DueDelivery): { text: string } {
  const headline = `${HEADLINES[event]} in ${quote(project.name)}`;
  if (failure === null) {
    return { text: headline };
  }
  const { url, property, counterexample, message } = failure;
  const commit = commitOf(failure);
  // A delivery that the first release made has none.
  const symptoms = failure.symptoms ?? [];
  return {
    text: [
      `<${url}|${headline}>${commit === null ? '' : ` at ${describeCommit(commit)}`}`,
      `\`\`\`${quote(`${property.file} > ${property.name}`.slice(0, MAX_NAME_CHARACTERS))}`,
      quote(counterexample),
      `${quote(message)}\`\`\``,
      ...(symptoms.length === 0 ? [] : [`Same cause:\n\`\`\`${describeSymptoms(symptoms)}\`\`\``]),
    ].join('\n'),
  };
}

function describeSymptoms(symptoms: Failure['symptoms']): string {
  const shown = symptoms.slice(0, MAX_SYMPTOMS).map(({ message }) => quote(message.split('\n', 1)[0] ?? ''));
  return [
    ...shown,
    ...(symptoms.length > shown.length ? [`and ${symptoms.length - shown.length} more`] : []),
  ].join('\n');
}

/** A tree with changes is named after its commit, which is not what fails. */
function describeCommit(id: string): string {
  const [sha = '', changes] = id.split('+');
  return `${changes === undefined ? '' : 'changes on top of '}${quote(sha.slice(0, SHORT_HASH))}`;
}

function commitOf({ fixedInCommit, regressedInCommit, firstBadCommit }: Failure): string | null {
  return fixedInCommit ?? regressedInCommit ?? firstBadCommit;
}

/** A counterexample must not mention people, make links or end its code block. */
function quote(text: string): string {
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replace(/[`@]/g, '$&\u200B')
    .replace(/(?!\n)[\p{Cc}\p{Cs}]/gu, '\uFFFD');
}
