import type { IDataObject } from 'n8n-workflow';
import type { Moment, WallTime } from '../../input/timeZone';
import { withNulls } from '../../transport/json';
import { BLOCK_GROUP } from '../people/blocks';
import type { Person } from '../people/people';
import { clockAt, hoursOf, type Opening, openingOf, type Reason } from './hours';
import type { Door, KeyHolder, Route } from './keys';
import { holderName, throughOf } from './report';

/** When several routes lead to a door, the one whose reason comes first here gives the answer. */
const REASONS: Reason[] = ['share', 'superUser', 'unknown', 'outsideHours', 'notStarted', 'ended'];
const ALLOWED: Partial<Record<Reason, boolean | null>> = {
	share: true,
	superUser: true,
	unknown: null,
};

const FROM_RECORDS = "This is from Bold's records: the lock was not asked.";

const shown = (time: WallTime | undefined): string | undefined =>
	time?.slice(0, 16).replace('T', ' ');

/**
 * Says whether a person gets through a door at one moment, and why. `holders` are all the Bold
 * users of that person.
 */
export function checkAccess(
	holders: KeyHolder[],
	door: Door,
	at: Moment,
	person: Person,
): IDataObject {
	const clock = clockAt(door, at);
	const [best] = holders
		.flatMap(({ user, routes }) =>
			routes
				.filter(({ doors }) => doors.some(({ id }) => id === door.id))
				.map((route) => ({ user, route, ...openingOf(route, clock) })),
		)
		.sort((a, b) => REASONS.indexOf(a.reason) - REASONS.indexOf(b.reason) || nearestFirst(a, b));
	const { user } = best ?? holders[0];
	const reason = best?.reason ?? 'noShare';
	const allowed = reason in ALLOWED ? ALLOWED[reason] : false;

	const who =
		holderName(user) ?? user.email ?? user.account?.email ?? user.phone ?? `User ${user.id}`;
	const verb = allowed
		? 'can open'
		: allowed === false
			? 'cannot open'
			: 'may or may not be able to open';
	const when = clock.shownTime ? ` at ${shown(clock.shownTime)}` : '';
	const why = best
		? whyOf(best, door)
		: 'no share gives them this door, directly or through a group';
	const explanation = [
		`${who} ${verb} ${door.name ?? `door ${door.id}`}${when}: ${why}.`,
		best &&
			holders.length > 1 &&
			`The key is that of user ${user.id}, one of this person's ${holders.length} users.`,
		allowed !== false &&
			user.accepted === false &&
			'They have not accepted their invitation, which the app needs first.',
		...remarksOn(person, allowed !== false),
		FROM_RECORDS,
	];
	return withNulls({
		allowed,
		reason,
		explanation: explanation.filter(Boolean).join(' '),
		userId: user.id,
		deviceId: door.id,
		shareId: best?.route.share?.id,
	});
}

function remarksOn(
	{ blockedAs, unsure }: Person,
	hasKey: boolean,
): Array<string | false | undefined> {
	return [
		blockedAs && `They are blocked: user ${blockedAs.user.id} is in the group "${BLOCK_GROUP}".`,
		blockedAs && hasKey && 'To take this key too, use User › Revoke Access.',
		unsure.length > 0 &&
			`User ${unsure[0].user.id} has the same external ID and may be this person too, and was not checked.`,
	];
}

/** Sorts first the share that starts soonest, or among ended shares the one that ended last. */
function nearestFirst(a: Opening & { route: Route }, b: { route: Route }): number {
	const [ours, theirs] = [a, b].map(
		({ route: { share } }) => (a.reason === 'ended' ? share?.end : share?.start) ?? '',
	);
	return ours.localeCompare(theirs) * (a.reason === 'ended' ? -1 : 1);
}

function whyOf({ route, reason, doubt }: Opening & { route: Route }, door: Door): string {
	const { share } = route;
	if (!share) return 'they are a super user, and we assume that a super user opens every door';
	const name = `share ${share.id} (${throughOf(route, door)})`;
	if (reason === 'ended') return `${name} ended at ${shown(share.end)}`;
	if (reason === 'notStarted')
		return `${name} starts at ${shown(share.start)}, for ${hoursOf(route)}`;
	if (reason === 'outsideHours') return `${name} is only for ${hoursOf(route)}`;
	const terms = `${name} is for ${hoursOf(route)}, ${share.end ? `until ${shown(share.end)}` : 'with no end'}`;
	return doubt ? `${terms}, and ${doubt}` : terms;
}
