import type { IDataObject } from 'n8n-workflow';
import type { WallTime } from '../input/timeZone';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { unless } from '../transport/failure';
import { isObject, linkIn, objectOf } from '../transport/json';
import { incompleteReply } from '../transport/reply';
import { merged } from './merge';
import { type Listing, readAll } from './paging';
import { type BoldRecord, type Named, namedOf, organizationIdOf, recordOf } from './record';
import { endOf, startOf, type Terms, termsOf } from './terms';
import { type UserGroup, userGroupOf } from './userGroups';
import { type User, userOf } from './users';

const ALL = { path: '/v2/shares', grade: 'reference' } as const;
const ONE = { ...ALL, path: `${ALL.path}/{shareId}` };

export const SHARES = {
	list: { method: 'GET', ...ALL },
	create: { method: 'POST', ...ALL, repeat: 'doubles' },
	get: { method: 'GET', ...ONE },
	update: { method: 'PUT', ...ONE },
	delete: { method: 'DELETE', ...ONE, grade: 'assumed' },
	createWebKey: {
		method: 'POST',
		...ONE,
		path: `${ONE.path}/web-key`,
		givesOnce: true,
		advice: {
			400: 'A web key needs a share for one user (not a group), with an end, that has no key yet. Its lock very probably needs a Bold Connect.',
		},
	},
} satisfies Record<string, Endpoint>;

export interface Share extends BoldRecord {
	terms: Terms;
	start?: WallTime;
	end?: WallTime;
	organizationId?: number;
	/** The device or device group. */
	door?: Named;
	user?: User;
	userGroup?: UserGroup;
	/** Bold may leave this out even when the share has a web key. */
	webKey?: string;
}

function shareOf(raw: IDataObject): Share {
	const terms = termsOf(raw);
	const { device, deviceGroup } = objectOf(raw.source);
	const { user, userGroup } = objectOf(raw.receiver);
	const door = device ?? deviceGroup;
	return {
		...recordOf(raw),
		terms,
		start: startOf(terms),
		end: endOf(terms),
		organizationId: organizationIdOf(raw),
		door: isObject(door) ? namedOf(door) : undefined,
		user: isObject(user) ? userOf(user) : undefined,
		userGroup: isObject(userGroup) ? userGroupOf(userGroup) : undefined,
		webKey: linkIn(raw.webKey),
	};
}

export function shareList(query: { externalId?: string } = {}): Listing<Share> {
	return { endpoint: SHARES.list, query, read: shareOf };
}

/**
 * What Bold's unexplained filter gives: perhaps the receiver's shares, perhaps all, perhaps none.
 * A 404 gives nothing, which is no proof that there are none.
 */
export async function sharesBoldFiltered(
	bold: BoldClient,
	externalId: string,
	fresh = false,
): Promise<Share[] | undefined> {
	return await readAll(bold, shareList({ externalId }), { fresh }).catch(unless(404));
}

export async function getShare(bold: BoldClient, shareId: number): Promise<Share> {
	return shareOf((await bold.send({ endpoint: SHARES.get, path: { shareId } })).record());
}

export async function findShare(bold: BoldClient, shareId: number): Promise<Share | undefined> {
	const call = { endpoint: { ...SHARES.get, expects: 404 }, path: { shareId } };
	const raw = (await bold.send(call)).recordIfAny();
	return raw && shareOf(raw);
}

export async function createShare(
	bold: BoldClient,
	organizationId: number | undefined,
	terms: Terms,
): Promise<number> {
	const reply = await bold.send({ endpoint: SHARES.create, body: { organizationId, ...terms } });
	return reply.id('shareId');
}

/** Sends every term again, since Bold may clear what is left out. */
export async function updateShare(
	bold: BoldClient,
	share: Share,
	{ autoRemoveAfter, ...changes }: Partial<Terms> & { autoRemoveAfter?: string },
): Promise<void> {
	const terms = { ...share.terms, ...changes };
	assertWhole(terms);
	const body = { ...terms, ...merged(share.raw, { autoRemoveAfter }) };
	(await bold.send({ endpoint: SHARES.update, path: { shareId: share.id }, body })).confirm();
}

export function assertWhole({ source, receiver }: Terms): void {
	if ([source, receiver].every((side) => Object.values(side).filter(Boolean).length === 1)) return;
	throw incompleteReply(SHARES.get, "the share's door and receiver");
}

export async function deleteShare(bold: BoldClient, shareId: number): Promise<void> {
	(await bold.send({ endpoint: SHARES.delete, path: { shareId } })).confirm();
}

export async function createWebKey(bold: BoldClient, shareId: number): Promise<string> {
	const reply = await bold.send({ endpoint: SHARES.createWebKey, path: { shareId } });
	return linkIn(reply.body) ?? reply.lacks('a link');
}
