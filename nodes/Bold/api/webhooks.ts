import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { isObject, textIn } from '../transport/json';
import { recordOf } from './record';

const OR_POLL = 'If that is not possible, use the Bold Polling Trigger instead.';
const NOT_AVAILABLE = `Bold may no longer have this call. ${OR_POLL}`;
const ADVICE = {
	400: `Bold needs a public https address for this n8n: set WEBHOOK_URL on the server. ${OR_POLL}`,
	402: `The organization's subscription must include webhooks. ${OR_POLL}`,
	403: `The account must administer the organization, and its subscription must include webhooks. ${OR_POLL}`,
	404: NOT_AVAILABLE,
	405: NOT_AVAILABLE,
};
const ALL = { path: '/v3/webhooks', grade: 'clients', advice: ADVICE } as const;
const ONE = { ...ALL, path: '/v3/webhooks/{id}' };

const WEBHOOKS = {
	list: { method: 'GET', ...ALL },
	create: { method: 'POST', ...ALL },
	update: { method: 'PUT', ...ONE },
	delete: { method: 'DELETE', ...ONE, repeat: 'harmless', expects: 404 },
} satisfies Record<string, Endpoint>;

export interface Webhook {
	id: number;
	url?: string;
	types: string[];
	secret?: string;
}

type Settings = { webhookUrl: string; types: string[]; secretHttp: string };

export async function listWebhooks(bold: BoldClient, organizationId: number): Promise<Webhook[]> {
	const reply = await bold.send({ endpoint: WEBHOOKS.list, query: { organizationId } });
	return reply
		.list()
		.filter(isObject)
		.map((raw) => ({
			id: recordOf(raw).id,
			url: textIn(raw.webhookUrl),
			types: [raw.types ?? []].flat().map(String),
			secret: textIn(raw.secretHttp),
		}))
		.filter(({ id }) => id);
}

export async function createWebhook(
	bold: BoldClient,
	organizationId: number,
	settings: Settings,
): Promise<number> {
	const body = { organizationId, ...settings };
	return (await bold.send({ endpoint: WEBHOOKS.create, body, secrets: [body.secretHttp] })).id(
		'id',
	);
}

export async function updateWebhook(bold: BoldClient, id: number, body: Settings): Promise<void> {
	const call = { endpoint: WEBHOOKS.update, path: { id }, body, secrets: [body.secretHttp] };
	(await bold.send(call)).confirm();
}

export async function deleteWebhook(bold: BoldClient, id: number): Promise<void> {
	const reply = await bold.send({ endpoint: WEBHOOKS.delete, path: { id } });
	if (reply.status !== 404) reply.confirm();
}
