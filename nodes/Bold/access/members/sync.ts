import { getMembers } from '../../api/userGroups';
import { counted } from '../../input/lists';
import { IDENTIFIERS } from '../../input/table/columnNames';
import type { ListRun, Report } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';
import { listedUsers } from '../lookups/directory';
import { guardEmptyList, guardRemovals, type Guards } from '../guards';
import { aboutAllMembers } from '../subjects';
import { applyPlan } from './apply';
import { changesFor } from './identity';
import { type ListedPerson, groupIntoPeople } from './people';
import { memberLabel, type Plan, planMembers, type Policy, removalsIn } from './plan';
import { leaverItem, rowItems } from './report';
import type { PersonRow } from './rows';
import type { Target } from './users';

interface Settings extends Guards, Policy, Pick<Target, 'userKind'> {
	/** Asked only when the list is worth a request. */
	groupId(bold: BoldClient): Promise<number>;
}

/** A smaller group can well be replaced whole. */
const SMALLEST_GUARDED_GROUP = 3;

/** Makes a group's members equal to the rows. */
export async function syncMembers(
	run: ListRun,
	rows: PersonRow[],
	settings: Settings,
): Promise<Report> {
	const listed = groupIntoPeople(rows, settings.skipRowsWithoutContact);
	const refusals = check(listed, run, settings);
	if (refusals) return refusals;

	const { bold } = run;
	const groupId = await settings.groupId(bold);
	await bold.claim(aboutAllMembers(groupId));
	const group = await getMembers(bold, groupId);
	const plan = await planFor(bold, listed, group, settings);
	const refused = check(plan.people, run, settings);
	if (refused) return refused;
	guardWrongList(plan, group.members.length, settings);
	const leaving = removalsIn(plan).map(({ member }) => memberLabel(member));
	const warnings = guardRemovals(settings, leaving, group.members.length, 'member');

	const applied = !settings.dryRun;
	if (applied) await applyPlan(run, plan, { ...settings, group });
	const leavers = plan.leavers.map((leaver) => leaverItem(leaver, applied));
	return { items: rowItems(plan.people, applied).concat(leavers), hints: warnings };
}

/** Gives the refused rows when they end the run. */
function check(people: ListedPerson[], run: ListRun, guards: Guards): Report | undefined {
	const refused = people.filter(({ failure }) => failure);
	if (run.stopsOnFailure && refused.length > 0)
		return { items: rowItems(refused, false), hints: [] };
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
	{ members, organizationId }: Target['group'],
	policy: Policy,
): Promise<Plan> {
	const plan = planMembers(listed, members, policy);
	const getsPhone = ({ outcome, details, user = {} }: ListedPerson): unknown =>
		outcome === 'updated' && changesFor(details, user)?.phoneNumber;
	if (!plan.people.some(getsPhone)) return plan;
	// A former member may still have that number, and Bold would then refuse it night after night.
	const users = await attempt(listedUsers(bold, organizationId));
	return Array.isArray(users) ? planMembers(listed, members, policy, users) : plan;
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
