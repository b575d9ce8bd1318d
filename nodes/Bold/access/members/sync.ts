import { IDENTIFIERS } from '../../input/table/columnNames';
import type { ListRun } from '../../run/listRun';
import type { Report } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { onAllMembers } from '../decisions';
import { groupRuleOf, ManagedGroup, membersOfAll, type ValueSettings } from '../groups/managed';
import { guardEmptyList, type Guards } from '../guards';
import { aboutAllMembers } from '../subjects';
import { applyPlan } from './apply';
import type { Policy } from './identity';
import { guardPlan } from './listGuards';
import { Memberships } from './memberships';
import { groupIntoPeople, type ListedPerson } from './people';
import { placeRows } from './placing';
import { planFor } from './planFor';
import { groupsHint, itemsOf, rowItems } from './report';
import { type PersonRow } from './rows';
import type { Target } from './users';

interface Settings extends Guards, Policy, ValueSettings, Pick<Target, 'userKind'> {
	/** Called only when the list is worth a request. */
	findGroups(bold: BoldClient): Promise<ManagedGroup[]>;
	/** The title of the column that decides each row's groups. Without it, a row that is in asks for all. */
	groupColumn?: string;
}

/** Makes the members of one group, or of many, equal to the rows. */
export async function syncMembers(
	run: ListRun,
	rows: PersonRow[],
	settings: Settings,
): Promise<Report> {
	const { groupColumn } = settings;
	let listed = groupIntoPeople(rows, settings);
	const refusals = check(listed, run, settings);
	if (refusals) return refusals;

	const { bold } = run;
	const managed = await settings.findGroups(bold);
	const ids = managed.map(({ userGroupId }) => userGroupId);
	await bold.claim(aboutAllMembers(ids));
	bold.decide(onAllMembers(ids));
	const groups = await membersOfAll(bold, ids);
	const placed = groupColumn
		? placeRows(rows, groupRuleOf(managed, groups, settings), groupColumn)
		: undefined;
	if (placed) listed = groupIntoPeople(placed.rows, settings);
	const target = { ...settings, organizationId: groups[0].organizationId };
	const plan = await planFor(bold, listed, Memberships.of(groups), target);
	const refused = check(plan.people, run, settings);
	if (refused) return refused;

	const warnings = guardPlan(plan, settings, placed);

	const { plan: final, results } = settings.dryRun
		? { plan, results: undefined }
		: await applyPlan(run, plan, target);
	return {
		items: itemsOf(final, results, groupColumn !== undefined),
		hints: placed ? [...warnings, groupsHint(final, results), ...placed.hints] : warnings,
	};
}

/**
 * Under Stop Workflow, gives a report of the refused rows, which ends the run. It throws for a list
 * without a usable row.
 */
function check(people: readonly ListedPerson[], run: ListRun, guards: Guards): Report | undefined {
	const refused = people.filter(({ failure }) => failure);
	if (run.stopsOnFailure && refused.length > 0)
		return { items: rowItems(refused, { applied: false }), hints: [] };
	const usable = people.filter(
		({ failure, outcome, details }) =>
			!failure && outcome !== 'skipped' && IDENTIFIERS.some((kind) => details[kind]),
	);
	guardEmptyList(guards, usable.length, refused[0]?.failure);
	return undefined;
}
