import type { IDataObject } from 'n8n-workflow';
import type { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { Failure } from '../transport/failure';
import { organizationOr } from '../transport/identity';
import { idOf, isObject } from '../transport/reply';
import type { EventName } from './event';
import { boldTypesOf } from './filter';
import { isSignedBy, newSecret, type Signer } from './hookSecret';
import { readState, writeState } from './state';

/** A test in the editor has its own URL, hook and secret, beside the published workflow's. */
export type Slot = 'production' | 'test';

interface Hook {
	id: number;
	url: string;
	secret: string;
	organizationId: number;
	/** Static data travels with an exported workflow, and the copy must leave this hook alone. */
	workflowId?: string;
}

type HookState = Record<Slot, Hook | null>;

export interface Wanted {
	slot: Slot;
	url: string;
	workflowId?: string;
	events: EventName[];
	organizationId?: number;
}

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
const LIST: Endpoint = { method: 'GET', ...ALL };
const CREATE: Endpoint = { method: 'POST', ...ALL };
const UPDATE: Endpoint = { method: 'PUT', ...ONE };
const DELETE: Endpoint = { method: 'DELETE', ...ONE, repeat: 'harmless', expects: 404 };

export function storedSecret(staticData: IDataObject, slot: Slot): string | undefined {
	return readState<HookState>(staticData)[slot]?.secret;
}

/** The hook at Bold that delivers events to one trigger. */
export class Subscription {
	constructor(
		private readonly bold: BoldClient,
		private readonly staticData: IDataObject,
		private readonly wanted: Wanted,
	) {}

	async isIntact(): Promise<boolean> {
		const stored = this.stored(this.wanted.slot);
		if (!stored) return false;
		const [hook, ...extra] = await this.ownHooks(await this.organization(), stored);
		const types = [hook?.types].flat().sort().join();
		return (
			extra.length === 0 &&
			hook?.id === stored.id &&
			hook.webhookUrl === this.wanted.url &&
			stored.url === this.wanted.url &&
			(hook.secretHttp ?? stored.secret) === stored.secret &&
			types === boldTypesOf(this.wanted.events).sort().join()
		);
	}

	/** Leaves exactly one hook of ours, as wanted, whatever Bold had. */
	async establish(signer: Signer): Promise<void> {
		const { slot, url, events, workflowId } = this.wanted;
		const organizationId = await this.organization();
		const stored = this.stored(slot);
		const [existing, ...extra] = await this.ownHooks(organizationId, stored);
		for (const { id } of extra) await this.delete(id);

		// A repair keeps the secret, so that deliveries under way still get in.
		const isRepair = existing && stored?.url === url && isSignedBy(stored.secret, signer);
		const secret = isRepair ? stored.secret : newSecret(signer);
		const settings = { webhookUrl: url, types: boldTypesOf(events), secretHttp: secret };
		const reply = await this.bold.send({
			endpoint: existing ? UPDATE : CREATE,
			path: { id: existing?.id },
			body: existing ? settings : { organizationId, ...settings },
			secrets: [secret],
		});
		if (existing) reply.confirm();
		const id = existing?.id ?? reply.id('id');
		writeState<HookState>(this.staticData, {
			[slot]: { id, url, secret, organizationId, workflowId },
		});
	}

	/** n8n does not say here whether it ends a test, so only the URL tells which hook is meant. */
	async remove(): Promise<void> {
		const slots: Slot[] = ['production', 'test'];
		const slot = slots.find((name) => this.stored(name)?.url === this.wanted.url);
		const stored = slot && this.stored(slot);
		if (stored) await this.delete(stored.id);
		// The stored hook can be an outdated one, so what counts is what Bold lists.
		const organizations = new Set([stored?.organizationId, await this.organization()]);
		for (const organizationId of organizations) {
			if (organizationId) await this.clear(organizationId);
		}
		if (slot) writeState<HookState>(this.staticData, { [slot]: null });
	}

	private async clear(organizationId: number): Promise<void> {
		const hooks = await this.ownHooks(organizationId);
		for (const { id } of hooks) await this.delete(id);
		if (hooks.length === 0 || (await this.ownHooks(organizationId)).length === 0) return;
		throw new Failure('Bold still lists the webhook', {
			code: 'StillThere',
			advice: "Remove it in Bold's portal.",
		});
	}

	private stored(slot: Slot): Hook | undefined {
		const hook = readState<HookState>(this.staticData)[slot];
		return hook && hook.workflowId === this.wanted.workflowId ? hook : undefined;
	}

	private async organization(): Promise<number> {
		return await organizationOr(this.bold, this.wanted.organizationId);
	}

	/** Those that point at this trigger, and the one that it made, wherever that points now. */
	private async ownHooks(
		organizationId: number,
		stored?: Hook,
	): Promise<Array<IDataObject & { id: number }>> {
		const storedId = stored?.organizationId === organizationId ? stored.id : undefined;
		const reply = await this.bold.send({ endpoint: LIST, query: { organizationId } });
		return reply
			.list()
			.filter(isObject)
			.filter(({ id }) => idOf(id))
			.map((hook): IDataObject & { id: number } => ({ ...hook, id: Number(hook.id) }))
			.filter(({ id, webhookUrl }) => id === storedId || webhookUrl === this.wanted.url);
	}

	private async delete(id: number): Promise<void> {
		const reply = await this.bold.send({ endpoint: DELETE, path: { id } });
		if (reply.status !== 404) reply.confirm();
	}
}
