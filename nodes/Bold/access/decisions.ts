import type { Decision } from '../transport/givingWay';
import { type BookingKey, markOf } from './bookings/mark';
import type { Kind } from './subjects';

/* The decisions by which a retry gives way to a later call. */

/** Whether a call gives or confirms access, only takes it away, or only changes details. */
export type Intent = 'gives' | 'takes' | 'edits';

const WOULD_UNDO: Record<Intent, Intent[]> = {
	gives: ['gives', 'takes'],
	takes: ['gives'],
	edits: ['edits', 'takes'],
};

const syncOfGroup = (userGroupId: number): string => `sync of group ${userGroupId}`;
const syncOfList = (list: string): string => `sync of list ${list}`;

/** A call that only takes access away never gives way to a Sync. */
function decision(intent: Intent, record: string, syncs: string[] = []): Decision {
	return {
		makes: [`${intent} ${record}`],
		wouldUndo: [
			...WOULD_UNDO[intent].map((other) => `${other} ${record}`),
			...(intent === 'gives' ? syncs : []),
		],
	};
}

/** `userGroupIds` are the groups whose members the call changes. */
export function onRecord(
	intent: Intent,
	kind: Kind | 'contact' | 'external ID',
	id: number | string,
	userGroupIds: number[] = [],
): Decision {
	return decision(intent, `${kind} ${id}`, userGroupIds.map(syncOfGroup));
}

/**
 * For a call that makes a user, which a revocation can have named only by email or phone. People
 * share contacts, so two such calls do not give way to each other.
 */
export function onNewUser(
	{ email, phone }: { email?: string; phone?: string },
	givesAccess = false,
): Decision {
	const by = (intent: Intent): string[] =>
		[email, phone].flatMap((contact) =>
			contact ? onRecord(intent, 'contact', contact).makes : [],
		);
	return { makes: givesAccess ? by('gives') : [], wouldUndo: by('takes') };
}

/** The list is the truth, so a Sync of groups gives way only to a later Sync of one of those groups. */
export function onAllMembers(userGroupIds: number[]): Decision {
	return { makes: userGroupIds.map(syncOfGroup), wouldUndo: userGroupIds.map(syncOfGroup) };
}

export function onBooking(intent: Intent, key: BookingKey): Decision {
	return decision(intent, markOf(key), [syncOfList(key.list)]);
}

export function onAllBookings(list: string): Decision {
	return { makes: [syncOfList(list)], wouldUndo: [syncOfList(list)] };
}

/** For one booking of a Sync. It makes no decision of its own, to which a cancellation would give way. */
export function onListedBooking(intent: Intent, key: BookingKey): Decision {
	return { ...onBooking(intent, key), makes: [] };
}
