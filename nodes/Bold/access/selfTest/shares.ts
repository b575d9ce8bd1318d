import { readAll, readPage } from '../../api/paging';
import {
	createShare,
	createWebKey,
	deleteShare,
	findShare,
	getShare,
	shareList,
} from '../../api/shares';
import { Terms, windowFields } from '../../api/terms';
import { getUser } from '../../api/users';
import { wallTimeAsUtc } from '../../input/timeZone';
import type { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';
import { explainAccess } from '../holders/organization';
import type { Site } from './organization';
import { expectThat, need, type Trial } from './trial';
import { A_USER } from './user';

/** One minute of a night next year. */
export function minuteNextYear(minute = 0): { start: string; end: string } {
	const at = (number: number): string => `${new Date().getFullYear() + 1}-07-01T03:0${number}:00`;
	return { start: at(minute), end: at(minute + 1) };
}

/** What a DELETE that Bold does not document turns out to do. */
export async function readingOfDelete(
	remove: Promise<void>,
	find: () => Promise<unknown>,
): Promise<string | false> {
	const refusal = await attempt(remove);
	if (!refusal) return (await find()) ? 'changes nothing' : 'works';
	return [404, 405].includes(refusal.info.status ?? 0) && String(refusal.info.status);
}

/** Makes a share for the first lock, which lasts the given minute of a night next year. */
export async function makeShare(
	trial: Trial,
	bold: BoldClient,
	site: Site,
	minute: number,
	given: Pick<Terms, 'receiver' | 'schedule'>,
): Promise<{ shareId: number; terms: Terms }> {
	const { start, end } = minuteNextYear(minute);
	const terms = {
		source: { deviceId: need(site.locks[0], 'a lock').id },
		...given,
		...windowFields(start, end),
		permissions: { administrate: false, remoteActivate: false, assignKeyfob: false },
	};
	const shareId = await trial.making(['share'], createShare(bold, site.organizationId, terms));
	trial.made.share.add(shareId);
	return { shareId, terms };
}

/** Makes and reads shares. Gives the moment at which Bold would remove their user. */
export async function tryShares(
	trial: Trial,
	site: Site,
	userId?: number,
): Promise<number | undefined> {
	const { start, end } = minuteNextYear();
	const lock = (): number => need(site.locks[0], 'a lock').id;
	const make = async (bold: BoldClient, minute: number): Promise<number> =>
		(await makeShare(trial, bold, site, minute, { receiver: { userId: need(userId, A_USER) } }))
			.shareId;
	const jobs = ['bookings', 'revoking', 'review'] as const;
	const shareIds = await trial.step([...jobs], 'Create share', 'POST /v2/shares', async (bold) => [
		await make(bold, 0),
		await make(bold, 2),
		await make(bold, 4),
	]);
	const own = (): number => need(shareIds?.[0], 'a throwaway share');

	await trial.step([...jobs], 'Get share', 'GET /v2/shares/{shareId}', async (bold) => {
		const share = await getShare(bold, own());
		expectThat(
			share.start === start && share.end === end,
			'Bold shows other times than it was given',
		);
	});
	await trial.step([...jobs], 'List shares', 'GET /v2/shares', async (bold) => {
		const wanted = own();
		const found = await readAll(bold, shareList(), { keep: ({ id }) => id === wanted });
		expectThat(found[0], "Bold's list lacks the new share");
	});
	await trial.step(['review'], 'Check access', 'Access › Check', async (bold) => {
		const shareId = own();
		const answer = await explainAccess(
			bold,
			need(userId, A_USER),
			lock(),
			`${start.slice(0, -2)}30`,
		);
		expectThat(
			answer.allowed && answer.shareId === shareId,
			"Bold's records do not lead to the new share",
		);
	});

	let removedAt: number | undefined;
	await trial.ask('autoRemove', async (bold) => {
		own();
		removedAt = (await getUser(bold, need(userId, A_USER))).autoRemoveAt;
		return need(removedAt, 'a date') > wallTimeAsUtc(end)
			? 'from the end of access'
			: "from the user's creation";
	});
	if (shareIds) await askAboutLists(trial, own());
	await askAboutWebKey(trial, site, own);
	await trial.ask(
		'deleteShare',
		async (bold) =>
			await readingOfDelete(deleteShare(bold, own()), async () => await findShare(bold, own())),
	);

	return removedAt;
}

/** Finds out how Bold pages and filters shares. It relies on the three shares that were just made. */
async function askAboutLists(trial: Trial, shareId: number): Promise<void> {
	await trial.ask('sharePaging', async (bold) => {
		const [first, second] = [
			await readPage(bold, shareList(), 0, 1),
			await readPage(bold, shareList(), 1, 1),
		];
		const followsOffset = first[0].id !== second[0].id;
		if (first.length === 1) return followsOffset ? 'as other lists' : 'offset ignored';
		return followsOffset ? 'pages of 50' : 'whole list';
	});
	const assertMarked = async (bold: BoldClient): Promise<void> => {
		const { userId } = (await getShare(bold, shareId)).terms.receiver;
		need((await getUser(bold, need(userId, A_USER))).externalId, 'an external ID');
	};
	await trial.ask('shareFilter', async (bold) => {
		await assertMarked(bold);
		const findsAny = async (externalId: string): Promise<boolean> =>
			(await readPage(bold, shareList({ externalId }), 0, 1)).length > 0;
		if (await findsAny(`${trial.name}-nobody`)) return 'ignored';
		return (await findsAny(trial.name)) ? "the receiver's" : 'matches nothing';
	});
	await trial.ask('shareExternalId', async (bold) => {
		await assertMarked(bold);
		return (await getShare(bold, shareId)).user?.externalId ? 'shown' : 'left out';
	});
}

async function askAboutWebKey(
	trial: Trial,
	{ subscription }: Site,
	shareId: () => number,
): Promise<void> {
	let refusal: number | undefined;
	await trial.ask('shareWebKey', async (bold) => {
		const link = await attempt(createWebKey(bold, shareId()));
		if (link instanceof Failure) return void (refusal = link.info.status);
		return (await getShare(bold, shareId())).webKey ? 'shown' : 'left out';
	});
	await trial.ask(
		'webKeyRefusal',
		async () =>
			subscription?.webKeys === false && (refusal === 400 || refusal === 403) && String(refusal),
	);
}
