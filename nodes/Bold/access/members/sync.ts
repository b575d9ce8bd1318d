import { getMembers } from '../../api/userGroups';
import { counted } from '../../input/lists';
import { ValueList } from '../../input/status/valueList';
import { IDENTIFIERS } from '../../input/table/columnNames';
import type { ListRun, Report } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';
import { onAllMembers } from '../decisions';
import { groupRuleOf, ManagedGroup } from '../groups/managed';
import { guardEmptyList, guardRemovals, type Guards } from '../guards';
import { listedUsers } from '../lookups/directory';
import { aboutAllMembers } from '../subjects';
import { applyPlan } from './apply';
import { changesFor } from './identity';
import { Memberships } from './memberships';
import { groupIntoPeople, type ListedPerson } from './people';
import { memberLabel, moversIn, type Plan, planMembers, type Policy, removalsIn } from './plan';
import { groupsHint, itemsOf, rowItems } from './report';
import { type PersonRow, placeRows } from './rows';
import type { Target } from './users';

interface Settings extends Guards, Policy, Pick<Target, 'userKind'> {
	/** Called only when the list is worth a request. */
	findGroups(bold: BoldClient): Promise<ManagedGroup[]>;
	/** The title of the column that decides each row's groups. Without it, a row that is in asks for all. */
	groupColumn?: string;
	valuesWithoutGroup?: ValueList;
}

/** A list may replace every member of a smaller group without being taken for the wrong list. */
const SMALLEST_GUARDED_GROUP = 3;

/** Makes the members of one group, or of many, equal to the rows. */
export async function syncMembers(
	run: ListRun,
	rows: PersonRow[],
	settings: Settings,
): Promise<Report> {
	const { groupColumn, skipRowsWithoutContact, valuesWithoutGroup } = settings;
	let listed = groupIntoPeople(rows, skipRowsWithoutContact);
	const refusals = check(listed, run, settings);
	if (refusals) return refusals;

	const { bold } = run;
	const managed = await settings.findGroups(bold);
	const ids = managed.map(({ userGroupId }) => userGroupId);
	await bold.claim(aboutAllMembers(ids));
	bold.decide(onAllMembers(ids));
	const groups = await Promise.all(ids.map(async (id) => await getMembers(bold, id)));
	if (groupColumn) {
		const placed = placeRows(rows, groupRuleOf(managed, groups, valuesWithoutGroup), groupColumn);
		listed = groupIntoPeople(placed, skipRowsWithoutContact);
	}
	const target = { ...settings, organizationId: groups[0].organizationId };
	const plan = await planFor(bold, listed, new Memberships(groups), target);
	const refused = check(plan.people, run, settings);
	if (refused) return refused;

	const size = plan.memberships.roster.members.length;
	guardWrongList(plan, size, settings);
	const losing = [
		...removalsIn(plan).map(({ member }) => memberLabel(member)),
		...moversIn(plan).map(({ userId }) =>
			memberLabel(plan.memberships.roster.withId(userId)[0].user),
		),
	];
	const warnings = guardRemovals(settings, losing, size, 'member');

	const { plan: final, results } = settings.dryRun
		? { plan, results: undefined }
		: await applyPlan(run, plan, target);
	return {
		items: itemsOf(final, results, groupColumn !== undefined),
		hints: groupColumn ? [...warnings, groupsHint(final, results)] : warnings,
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

async function planFor(
	bold: BoldClient,
	listed: ListedPerson[],
	memberships: Memberships,
	target: Target,
): Promise<Plan> {
	const plan = planMembers(listed, memberships, target);
	const getsPhone = ({ outcome, details, user = {} }: ListedPerson): unknown =>
		outcome === 'updated' && changesFor(details, user)?.phoneNumber;
	if (!plan.people.some(getsPhone)) return plan;
	// A former member may still have that number, and Bold would then refuse it night after night.
	const users = await attempt(listedUsers(bold, target.organizationId));
	return Array.isArray(users) ? planMembers(listed, memberships, target, users) : plan;
}

function guardWrongList(plan: Plan, size: number, { maxRemovals }: Guards): void {
	const wouldRemove = plan.leavers.filter(({ outcome }) => outcome === 'removed').length;
	const isSuspect = plan.isOfStrangers && size >= SMALLEST_GUARDED_GROUP && wouldRemove > 0;
	if (!isSuspect || maxRemovals !== undefined) return;
	throw new Failure(
		`The list has nobody in common with the group's ${counted(size, 'member')}, so nothing was changed`,
		{
			code: 'WrongList',
			advice: `Check that it is the right list, group and columns. To replace the whole group, set the option 'Max Removals' to ${wouldRemove}.`,
		},
	);
}
