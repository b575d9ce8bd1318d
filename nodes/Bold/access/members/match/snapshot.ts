import type { User } from '../../../api/users';
import type { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import type { Claim } from '../../../transport/order';
import { now } from '../../../transport/waiting';
import { aboutUsers } from '../../subjects';
import type { Memberships } from './memberships';
import { readMemberships } from './read';

/** One read of the groups, which the items of a run share. */
interface Snapshot {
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
async function snapshotOf(bold: BoldClient, ids: number[], outdated?: Snapshot): Promise<Snapshot> {
	const shared = async (): Promise<Snapshot> =>
		await bold.once(`members of ${ids}`, async () => ({
			position: bold.history.position(),
			startedAt: now(),
			memberships: await readMemberships(bold, ids),
		}));
	const snapshot = await shared();
	if (snapshot !== outdated && snapshot.startedAt > bold.arrivedAt - MOST_AGE_ON_ARRIVAL_MS)
		return snapshot;
	if (!dropped.has(snapshot)) bold.forgetReads();
	dropped.add(snapshot);
	return await shared();
}

const MOST_LOOKS = 5;

const OUTDATED = new Failure('Other calls kept changing this user', {
	code: 'Busy',
	isTemporary: true,
	advice: 'This call changed nothing. Run it again.',
});

/** What a call about one person decides from. */
export interface Look {
	memberships: Memberships;
	/** Waits for the earlier calls about these users. If one has changed them since the read, the work starts again. */
	waitFor(users: User[]): Promise<void>;
}

/** Does one person's work from the run's read of the groups. `claim` says what the call is about. */
export async function withCurrentGroups<T>(
	bold: BoldClient,
	ids: number[],
	{ after }: Claim,
	work: (look: Look) => Promise<T>,
): Promise<T> {
	let snapshot: Snapshot | undefined;
	for (let looks = 1; ; looks++) {
		const { memberships, position } = (snapshot = await snapshotOf(bold, ids, snapshot));
		const waitFor = async (users: User[]): Promise<void> => {
			const claim = aboutUsers(users);
			await bold.claim(claim);
			if (bold.hasWritesSince(position, [...after, ...claim.after])) throw OUTDATED;
		};
		const result = await attempt(work({ memberships, waitFor }));
		if (!(result instanceof Failure)) return result;
		if (result !== OUTDATED || looks === MOST_LOOKS) throw result;
	}
}
