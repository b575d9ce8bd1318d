import { createHash } from 'node:crypto';
import { readAll } from '../../api/paging';
import { type Share, shareList, SHARES, sharesBoldFiltered } from '../../api/shares';
import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { STOPPED } from '../../run/run';
import { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';
import { usersById } from '../directory';
import { wasRevoked } from '../revokeShare';
import { type BookingKey, carries, keyOf, markOn } from './mark';

export type BookingShare = Share & { user: User };

/** What this process has learnt of Bold, for each credential. */
interface Knowledge {
	/** The filter has returned a booking's own share. */
	isTrusted?: boolean;
	/** Of the whole list, when it was last read. */
	length?: number;
}

const knowledge = new Map<string, Knowledge>();
const MOST_CREDENTIALS = 1000;

/** A filter that gives this many shares of others is being ignored. */
const MANY = 50;

/** What the items of a run share. */
interface Reading {
	isFilterIgnored: boolean;
	current: Promise<unknown>;
	next?: Promise<Share[]>;
}

/** The shares that carry a mark right now, oldest first, whatever Bold makes of its filter. */
export async function sharesOf(bold: BoldClient, mark: string): Promise<BookingShare[]> {
	return await verified(bold, (await candidatesFor(bold, mark)).filter(carries(mark)));
}

/** The shares of every booking that `keep` takes, by mark. */
export async function allBookings(
	bold: BoldClient,
	keep: (key: BookingKey) => boolean,
): Promise<Map<string, BookingShare[]>> {
	const shares = (await wholeList(bold)).filter(({ user }) => {
		const key = keyOf(user);
		return key && keep(key);
	});
	return indexBy(await verified(bold, shares), ({ user }) => [markOn(user)]);
}

/** For when the filter has missed a share that it should have given. */
export async function distrustFilter(bold: BoldClient): Promise<void> {
	(await knowledgeOf(bold)).isTrusted = false;
}

async function candidatesFor(bold: BoldClient, mark: string): Promise<Share[]> {
	const reading = await readingOf(bold);
	if (reading.isFilterIgnored) return await wholeList(bold);
	const known = await knowledgeOf(bold);
	const filtered = await sharesBoldFiltered(bold, mark, true);
	if (!filtered) return await wholeList(bold);
	const own = filtered.filter(carries(mark));
	reading.isFilterIgnored ||= filtered.length - own.length >= MANY;
	known.isTrusted ||= own.length > 0;
	return filtered.length > 0 || known.isTrusted ? filtered : await wholeList(bold);
}

/** A read that begins after it was asked for. Items that ask while one is under way share the next. */
async function wholeList(bold: BoldClient): Promise<Share[]> {
	const reading = await readingOf(bold);
	const known = await knowledgeOf(bold);
	const read = async (): Promise<Share[]> => {
		const shares = await readAll(bold, shareList(), { fresh: true, expected: known.length });
		known.length = shares.length;
		return shares;
	};
	const next = (reading.next ??= reading.current.then(async () => {
		reading.next = undefined;
		return await read();
	}));
	reading.current = next.catch(() => undefined);
	const shares = await attempt(next);
	if (!(shares instanceof Failure)) return shares;
	// The item that began the read was stopped, and this one may have to finish.
	if (shares.facts.code === STOPPED.facts.code) return await read();
	throw shares;
}

/** Anyone can be given any last name, so where a share hides the external ID, the user is asked. */
async function verified(bold: BoldClient, all: Share[]): Promise<BookingShare[]> {
	const shares = all
		.filter((share) => !wasRevoked(share))
		.map(({ user, ...share }) => {
			if (user?.id && share.id) return { ...share, user };
			throw incompleteReply(SHARES.list, 'the IDs of a share and its receiver');
		});
	const users = await usersById(
		bold,
		shares.flatMap(({ user }) => (user.externalId ? [] : user.id)),
	);
	return (
		shares
			// The share of a deleted user is nobody's, and must still be cleared away.
			.filter(({ user }) => !users.has(user.id) || users.get(user.id)?.externalId === user.lastName)
			.sort((a, b) => a.id - b.id)
	);
}

async function readingOf(bold: BoldClient): Promise<Reading> {
	return await bold.once('bookings', async (): Promise<Reading> => ({
		isFilterIgnored: false,
		current: Promise.resolve(),
	}));
}

async function knowledgeOf(bold: BoldClient): Promise<Knowledge> {
	const { identity } = await bold.credential();
	const key = createHash('sha256').update(`${bold.host.credentialId} ${identity}`).digest('hex');
	const known = knowledge.get(key) ?? {};
	if (knowledge.size > MOST_CREDENTIALS) knowledge.clear();
	knowledge.set(key, known);
	return known;
}
