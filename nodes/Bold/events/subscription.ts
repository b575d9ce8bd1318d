import type { IDataObject } from 'n8n-workflow';
import { organizationOfLocks } from '../api/locks';
import {
	createWebhook,
	deleteWebhook,
	listWebhooks,
	updateWebhook,
	type Webhook,
} from '../api/webhooks';
import type { BoldClient } from '../transport/client';
import { asFailure, because, Failure, unless } from '../transport/failure';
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
	deviceIds?: number[];
	organizationId?: number;
}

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
		const types = hook?.types.toSorted().join();
		return (
			extra.length === 0 &&
			hook?.id === stored.id &&
			hook.url === this.wanted.url &&
			stored.url === this.wanted.url &&
			(hook.secret ?? stored.secret) === stored.secret &&
			types === boldTypesOf(this.wanted.events).sort().join()
		);
	}

	/** Leaves exactly one hook of ours, as wanted, whatever Bold had. */
	async establish(signer: Signer): Promise<void> {
		const { slot, url, events, workflowId } = this.wanted;
		const organizationId = await this.organization();
		const stored = this.stored(slot);
		const [existing, ...extra] = await this.ownHooks(organizationId, stored);
		for (const { id } of extra) await deleteWebhook(this.bold, id);
		if (stored && stored.organizationId !== organizationId)
			await deleteWebhook(this.bold, stored.id);

		// A repair keeps the secret, so that deliveries under way still get in.
		const isRepair = existing && stored?.url === url && isSignedBy(stored.secret, signer);
		const secret = isRepair ? stored.secret : newSecret(signer);
		const settings = { webhookUrl: url, types: boldTypesOf(events), secretHttp: secret };
		if (existing) await updateWebhook(this.bold, existing.id, settings);
		const id = existing?.id ?? (await createWebhook(this.bold, organizationId, settings));
		writeState<HookState>(this.staticData, {
			[slot]: { id, url, secret, organizationId, workflowId },
		});
	}

	async remove(): Promise<void> {
		const failure = await this.takeDown().catch(asFailure);
		if (!failure) return;
		throw because('Bold Trigger could not remove its webhook', failure);
	}

	/**
	 * n8n does not say whether it is ending a test or unpublishing, so only the URL tells which hook
	 * is meant.
	 */
	private async takeDown(): Promise<void> {
		const slots: Slot[] = ['production', 'test'];
		const slot = slots.find((name) => this.stored(name)?.url === this.wanted.url);
		const stored = slot && this.stored(slot);
		if (stored) await deleteWebhook(this.bold, stored.id);
		// The stored hook can be an outdated one, so what counts is what Bold lists.
		// A lock that has gone since must not keep the hook in place.
		const current = await this.organization().catch(stored ? unless(403, 404) : undefined);
		const organizations = new Set([stored?.organizationId, current]);
		for (const organizationId of organizations) {
			if (organizationId) await this.clear(organizationId);
		}
		if (slot) writeState<HookState>(this.staticData, { [slot]: null });
	}

	private async clear(organizationId: number): Promise<void> {
		const hooks = await this.ownHooks(organizationId);
		for (const { id } of hooks) await deleteWebhook(this.bold, id);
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
		const { organizationId, deviceIds } = this.wanted;
		return organizationId ?? (await organizationOfLocks(this.bold, { deviceIds }));
	}

	/** Gives the hooks that point at this trigger, and the stored hook, wherever that points now. */
	private async ownHooks(organizationId: number, stored?: Hook): Promise<Webhook[]> {
		const storedId = stored?.organizationId === organizationId ? stored.id : undefined;
		const hooks = await listWebhooks(this.bold, organizationId);
		return hooks.filter(({ id, url }) => id === storedId || url === this.wanted.url);
	}
}
