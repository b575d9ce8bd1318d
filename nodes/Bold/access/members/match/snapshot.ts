import type { BoldClient } from '../../../transport/client';
import { now } from '../../../transport/waiting';
import type { Memberships } from './memberships';
import { readMemberships } from './read';

/** One read of the groups, which the items of a run share. */
export interface Snapshot {
	memberships: Memberships;
	/** The history's position from before the read. A write that ended after it may be missing. */
	position: number;
	startedAt: number;
}

/** n8n hands over the items of a long list within moments. A later batch gets a read of its own. */
const MOST_AGE_ON_ARRIVAL_MS = 5000;

/** Several items can find one snapshot out of date, and only the first of them drops it. */
const dropped = new WeakSet<Snapshot>();

/** Gives the run's read of these groups, or a new one if that is `outdated`. */
export async function snapshotOf(
	bold: BoldClient,
	ids: number[],
	outdated?: Snapshot,
): Promise<Snapshot> {
	const shared = async (): Promise<Snapshot> =>
		await bold.once(`members of ${ids}`, async () => ({
			position: bold.history.position(),
			startedAt: now(),
			// The organization's list shows the blocked users too, so it saves a request from two groups on.
			memberships: await readMemberships(bold, ids, 1),
		}));
	const snapshot = await shared();
	if (snapshot !== outdated && snapshot.startedAt > bold.arrivedAt - MOST_AGE_ON_ARRIVAL_MS)
		return snapshot;
	if (!dropped.has(snapshot)) bold.forgetReads();
	dropped.add(snapshot);
	return await shared();
}
