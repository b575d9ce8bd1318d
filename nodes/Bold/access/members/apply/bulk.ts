import { addMembers, MEMBERS_PER_REQUEST } from '../../../api/userGroups';
import { chunksOf } from '../../../input/lists';
import type { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { inParallel } from '../../../transport/gate';

type Sent = { some: number[]; failure?: Failure };

const OTHER_ORGANIZATION =
	"With an OAuth2 credential, Bold may make a managed user in your personal organization, and then keeps them out of another one's groups. Use the access token of the group's organization, or set 'Create Missing People As' to 'Invited Users'. Delete the user that was made first.";

/**
 * Adds or removes many members. Bold refuses a whole request for one user, so one that gets a 400 is
 * sent again in halves. A 404 means that the group is gone.
 */
export async function changeInBulk(
	bold: BoldClient,
	change: typeof addMembers,
	userGroupId: number,
	userIds: number[],
): Promise<Sent[]> {
	const sent: Sent[] = [];
	const send = async (some: number[]): Promise<void> => {
		const failure = (await attempt(change(bold, userGroupId, some))) ?? undefined;
		const status = failure?.info.status;
		if (status === 400 && some.length > 1) {
			for (const half of chunksOf(some, Math.ceil(some.length / 2))) await send(half);
			return;
		}
		const mayBeElsewhere =
			failure && status === 400 && change === addMembers && bold.host.authentication === 'oAuth2';
		sent.push({
			some,
			failure: mayBeElsewhere
				? new Failure(failure.message, { ...failure.info, advice: OTHER_ORGANIZATION })
				: failure,
		});
	};
	await inParallel(chunksOf(userIds, MEMBERS_PER_REQUEST), bold.width, send);
	return sent;
}
