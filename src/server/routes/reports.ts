// A check as a file to hand on. A POST checks against the rule file in its body, and stores nothing.
import { UserError } from '../../common/errors.js';
import type { CheckPlan } from '../../engine/checks/plan.js';
import { MODEL_BASICS } from '../../engine/checks/rule-set.js';
import { decode } from '../../engine/xml/decode.js';
import { distinct } from '../../ifc/elements/records.js';
import { exportBcf } from '../../outputs/bcf/export.js';
import { badParameter, readParameters, type Parameters } from '../../outputs/parameters.js';
import { POLICY } from '../../outputs/reports/html/style.js';
import { RULES_PARAMETERS, rulesOf, selectionOf, templatesOf } from '../../outputs/selection.js';
import { pairingOf, pairingTag } from '../../outputs/since.js';
import { contentTag } from '../../outputs/tables/content-tag.js';
import type { Check } from '../../service/check.js';
import type { Context } from '../../service/context.js';
import { withDraft } from '../../service/draft-scope.js';
import { planOf } from '../../service/plans.js';
import type { Since } from '../../service/since.js';
import { readBody } from '../body.js';
import { startQueryTimer } from '../query-timer.js';
import { isNotModified, send, sendStream } from '../respond.js';
import { READING, type Route, type RouteCall } from '../route.js';

type Sender = (
  call: RouteCall,
  parameters: Parameters,
  plans: CheckPlan[],
  since?: Since,
) => Promise<void>;

const PARAMETERS = [
  ...RULES_PARAMETERS.filter((name) => name !== 'skipUnreadable'),
  'template',
  'reason',
  'causeKey',
  'since',
  'sinceModel',
] as const;

const SENDERS: Record<string, Sender> = {
  'failures.bcf': async ({ context, response }, parameters, plans, since) => {
    const { checks, confirmEmpty } = await selectionOf(context, parameters, plans);
    const file = await exportBcf(context, context.scope(parameters.model), checks, {
      confirmEmpty,
      since,
    });
    send(response, 'application/octet-stream', file);
  },
  'report.html': async (call, parameters, plans, since) => {
    const { context, response } = call;
    const { htmlReport } = await import('../../outputs/reports/html/page.js');
    const page = await htmlReport(context, await checksOf(call, parameters, plans), since);
    response.setHeader('Content-Security-Policy', `${POLICY}; frame-ancestors 'none'`);
    send(response, 'text/html; charset=utf-8', page);
  },
  'report.xlsx': async (call, parameters, plans, since) => {
    const { xlsxReport } = await import('../../outputs/reports/xlsx/workbook.js');
    const type = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
    call.response.setHeader('Content-Type', type);
    const checks = await checksOf(call, parameters, plans);
    await sendStream(call, xlsxReport(call.context, checks, undefined, since));
  },
};

export const reportRoutes: Route[] = Object.entries(SENDERS).map(([fileName, sender]) => ({
  ...READING,
  methods: [...READING.methods, 'POST'],
  path: `/${fileName}`,
  async handle(call) {
    const { context, query, request, response } = call;
    const parameters = readParameters(query, PARAMETERS, fileName);
    const isDraft = request.method === 'POST';
    // Programs rely on BCF to refuse a request that names no rules.
    assertOneChoice(parameters, isDraft || !fileName.endsWith('.bcf'));
    const draft = isDraft ? await readDraft(call) : null;
    const plans = chosenPlans(context, parameters, draft);
    if (!isDraft && (await isKnown(call, parameters, fileName))) return;
    const paired = isCompared(parameters) ? await pairingOf(context, parameters) : undefined;
    // Another site's form can post, and its words must not be shown under this server's address.
    const disposition = fileName.endsWith('.html') && !isDraft ? 'inline' : 'attachment';
    response.setHeader('Content-Disposition', `${disposition}; filename="${fileName}"`);
    const drafted = { ...call, context: withDraft(context, draft) };
    await sender(drafted, paired?.parameters ?? parameters, plans, paired?.since);
  },
}));

/** Sets the ETag, which is weak as a file holds the time at which it was made, and may answer 304. */
async function isKnown(
  call: RouteCall,
  parameters: Parameters,
  fileName: string,
): Promise<boolean> {
  const { context } = call;
  const form = isCompared(parameters)
    ? [fileName, await pairingTag(context, parameters)]
    : fileName;
  const isSame = async (): Promise<boolean> =>
    isNotModified(call, `W/"${await contentTag(context, parameters, form)}"`);
  if (await isSame()) return true;
  // The tag holds whether a model can be read, which only opening it tells.
  await context.across(context.scope(parameters.model), context.info);
  return isSame();
}

function isCompared({ since, sinceModel }: Parameters): boolean {
  return (since ?? sinceModel) !== undefined;
}

function assertOneChoice({ template, rules, exchange }: Parameters, mayLack: boolean): void {
  if (template ? (rules ?? template.length > 1) : !rules && !mayLack)
    throw badParameter('Give the parameter "rules", or else "template" and only once.');
  if (template && exchange !== undefined) throw badParameter('A template has no exchanges.');
}

function chosenPlans(context: Context, parameters: Parameters, draft: string | null): CheckPlan[] {
  const { template, rules, exchange, reading, followMappedItems } = parameters;
  if (draft === null) {
    if (template) return templatesOf(context, parameters);
    return rulesOf(context, { ...parameters, rules: rules ?? [MODEL_BASICS] });
  }
  // `rules` and `template` choose among what the draft holds, as in GraphQL.
  const kind = template && ('TEMPLATE' as const);
  const choice = { draft, kind, exchange, reading, followMappedItems };
  const refs = template ?? rules ?? [null];
  return distinct(refs.map((ref) => planOf(context, { ...choice, rules: ref })));
}

/** From here on the request has the limits of a query with a draft. */
async function readDraft({ context, request, response, settings }: RouteCall): Promise<string> {
  const draft = decode(await readBody(request, settings.maxBodyBytes)).text;
  if (draft.trim() === '')
    throw new UserError('BAD_USER_INPUT', 'Send the rule file as the body of a POST, or use GET.');
  const timer = startQueryTimer(context, settings.queryTimeoutMs).unref();
  response.once('close', () => clearTimeout(timer));
  await context.drafts.prepare([draft], context.signal);
  return draft;
}

/** A report says which models could not be read, so only one that was named is refused. */
async function checksOf(
  { context }: RouteCall,
  parameters: Parameters,
  plans: CheckPlan[],
): Promise<readonly Check[]> {
  const skipUnreadable = !parameters.model;
  return (await selectionOf(context, { ...parameters, skipUnreadable }, plans)).checks;
}
