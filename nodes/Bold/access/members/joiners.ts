import { MEMBERS_PER_REQUEST } from '../../api/userGroups';

/** Each request in bulk takes the place of one creation, so this costs 2% at 25 requests a second. */
const LONGEST_WAIT_MS = 2000;

/**
 * Puts people in the group while others are still being created. A workflow's time-out aborts every
 * request at once, so what is left for the end may never be done.
 */
export class Joiners {
	private waiting = new Set<number>();
	private flushedAt = Date.now();

	constructor(private readonly addToGroup: (userIds: number[]) => Promise<void>) {}

	async add(userId: number): Promise<void> {
		this.waiting.add(userId);
		const isDue = Date.now() - this.flushedAt >= LONGEST_WAIT_MS;
		if (isDue || this.waiting.size >= MEMBERS_PER_REQUEST) await this.flush();
	}

	async flush(): Promise<void> {
		const userIds = [...this.waiting];
		[this.waiting, this.flushedAt] = [new Set(), Date.now()];
		await this.addToGroup(userIds);
	}
}
