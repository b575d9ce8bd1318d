import { MEMBERS_PER_REQUEST } from '../../../api/userGroups';
import { sleepUnless } from '../../../transport/waiting';
import type { Group } from '../match/memberships';

/** Each request in bulk takes the place of one creation, so this costs 2% at 25 requests a second. */
const LONGEST_WAIT_MS = 2000;

/**
 * Puts people in their groups while others are still being created. A workflow's time-out aborts
 * every request at once, so what is left for the end may never be done.
 */
export class Joiners {
	private readonly waiting = new Map<Group, Set<number>>();
	private readonly sent: Array<Promise<void>> = [];

	constructor(private readonly addToGroup: (group: Group, userIds: number[]) => Promise<void>) {}

	/** Runs the work, and sends whoever it adds within two seconds, even while one of its requests hangs. */
	async during(work: Promise<void>): Promise<void> {
		for (let isDone = false; !isDone;) {
			isDone = await sleepUnless(work, LONGEST_WAIT_MS);
			for (const group of this.waiting.keys()) this.send(group);
		}
		await Promise.all([work, ...this.sent]);
	}

	add(userId: number, groups: Group[]): void {
		for (const group of groups) {
			const userIds = (this.waiting.get(group) ?? new Set<number>()).add(userId);
			this.waiting.set(group, userIds);
			if (userIds.size >= MEMBERS_PER_REQUEST) this.send(group);
		}
	}

	private send(group: Group): void {
		this.sent.push(this.addToGroup(group, [...(this.waiting.get(group) ?? [])]));
		this.waiting.delete(group);
	}
}
