import type { IDataObject } from 'n8n-workflow';
import type { Named } from '../../api/record';
import { addMember, removeMember } from '../../api/userGroups';
import { getUser } from '../../api/users';
import { leadsNowhere } from '../../input/status/groupRule';
import { shownCell } from '../../input/status/valueList';
import { BoldClient } from '../../transport/client';
import { attempt, badInput, because, Failure } from '../../transport/failure';
import { aboutUser, inGroups, seen } from '../facts';
import { assertNoBlockGroup, BLOCKED, isBlocked } from '../people/blocks';
import {
	groupLabel,
	groupRuleOf,
	groupsJoinedNow,
	groupsWithMember,
	type ManagedGroup,
	moveBetween,
	moveOutput,
	notShown,
	outcomeOfMove,
	readGroups,
	type ValueSettings,
} from '../groups/managed';

export interface Wanted extends ValueSettings {
	userId: number;
	groups: ManagedGroup[];
	value: unknown;
}

/** Puts a user in the managed groups that a value leads to, and then takes them out of the others. */
export async function setGroups(
	bold: BoldClient,
	{ userId, groups: managed, value, ...settings }: Wanted,
): Promise<IDataObject> {
	const user = await getUser(bold, userId);
	const all = await readGroups(
		bold,
		managed.map(({ userGroupId }) => userGroupId),
		user.organizationId,
	);
	assertNoBlockGroup(all);
	const rule = groupRuleOf(managed, all, settings);
	const isOut = await isBlocked(bold, user);
	const placing = isOut ? undefined : rule.lookUp(value);
	const wanted = placing?.groups ?? [];
	if (placing && (placing.doubt ?? placing.unlisted.length > 0)) {
		const { message, advice } = placing.doubt ?? leadsNowhere([placing]);
		throw badInput(`'Value' ${message}, so nothing was changed`, advice, shownCell(value));
	}
	const among = (shown: Named[]): typeof all =>
		all.filter((group) => shown.some(({ id }) => id === group.id));
	const move = moveBetween(
		among(user.groups ?? (await groupsWithMember(bold, userId, all))),
		wanted,
	);
	bold.facts.decide([...inGroups(aboutUser(userId), all, wanted), seen(user)], {
		onlyTakes: move.joins.length === 0,
	});

	/** Neither a yes nor a failure counts, only what Bold shows afterwards. */
	const change = async (
		write: typeof removeMember,
		groups: Named[],
		expected: typeof all,
	): Promise<void> => {
		if (groups.length === 0) return;
		const causes = await Promise.all(
			groups.map(async ({ id }) => await attempt(write(bold, id, userId))),
		);
		const shown = await attempt(groupsJoinedNow(bold, userId, all));
		if (shown instanceof Failure)
			throw because("The user's groups could not be read back", shown, {
				advice: 'Run it again, which is safe.',
				unconfirmed: true,
			});
		const { joins: missing, leaves: extra } = moveBetween(among(shown), expected);
		if (missing.length + extra.length > 0)
			throw notShown(describeDifference(userId, missing, extra), causes.find(Boolean) ?? undefined);
	};
	// The old groups go only once Bold shows the new ones, so a run that breaks off locks nobody out.
	await change(addMember, move.joins, [...wanted, ...move.leaves]);
	await change(removeMember, move.leaves, wanted);
	return {
		userId,
		outcome: outcomeOfMove(move) ?? 'unchanged',
		...moveOutput(move),
		note: isOut ? BLOCKED : null,
	};
}

function describeDifference(userId: number, missing: Named[], extra: Named[]): string {
	return [
		missing.length > 0 &&
			`Bold does not show user ${userId} in the group ${missing.map(groupLabel).join(', ')}`,
		extra.length > 0 &&
			`Bold still shows user ${userId} in the group ${extra.map(groupLabel).join(', ')}`,
	]
		.filter(Boolean)
		.join('. ');
}
