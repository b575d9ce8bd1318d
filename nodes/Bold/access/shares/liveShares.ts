import { readMost } from '../../api/paging';
import { type Share, shareList, SHARES } from '../../api/shares';
import { indexBy } from '../../input/lists';
import type { BoldClient } from '../../transport/client';
import { Failure } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';
import { hasEnded } from '../revoke/share';

export interface LiveShares {
	byUser: Map<number, Share[]>;
	ofGroups: Share[];
	/** Why some may be missing. */
	failure?: Failure;
}

/** The shares that open a door now or later, read once in a run. */
export async function readLiveShares(bold: BoldClient): Promise<LiveShares> {
	return await bold.once('live shares', async () => {
		const { records, failure } = await readMost(bold, shareList());
		const live = records.filter((share) => !hasEnded(share));
		const isUnreadable = ({ id, terms: { receiver } }: Share): boolean =>
			!id || !(receiver.userId ?? receiver.userGroupId);
		return {
			byUser: indexBy(live, ({ id, terms }) => (id ? [terms.receiver.userId] : [])),
			ofGroups: live.filter(({ terms }) => terms.receiver.userGroupId),
			failure:
				failure ??
				(live.some(isUnreadable)
					? incompleteReply(SHARES.list, "a share's ID or receiver")
					: undefined),
		};
	});
}

export const UNLISTED_SHARES = 'any share that Bold did not list';

/** Such as "share 12 (Front door)". */
export function labelled(kind: 'share' | 'group', id: number, name?: string): string {
	return `${kind} ${id}${name ? ` (${name})` : ''}`;
}
