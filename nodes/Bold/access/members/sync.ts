import { IDENTIFIERS } from '../../input/table/columnNames';
import type { ListRun } from '../../run/listRun';
import type { Report } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { groupRuleOf, ManagedGroup, type ValueSettings } from '../groups/managed';
import { guardEmptyList, type Guards } from '../guards';
import { showsNothing } from '../people/details';
import { aboutAllMembers } from '../subjects';
import { applyPlan } from './apply/apply';
import { askForUsers, findUsers } from './match/listUsers';
import { readMemberships } from './match/read';
import { needsUser, type Target, UserFinder } from './match/userFinder';
import { decideList, settleList } from './plan/facts';
import { guardPlan } from './plan/guards';
import { type Plan, planMembers } from './plan/plan';
import { readContactOwners } from './plan/takenContacts';
import { groupsHint, newUsersHint } from './report/hints';
import { itemsOf, rowItems } from './report/items';
import { readStillOpen } from './report/stillOpen';
import { groupIntoPeople, type ListedPerson, type Policy } from './rows/people';
import { placeRows } from './rows/placing';
import type { PersonRow } from './rows/read';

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
	const memberships = await readMemberships(bold, ids);
	const { groups, roster } = memberships;
	const placed = groupColumn
		? placeRows(rows, groupRuleOf(managed, groups, settings), groupColumn)
		: undefined;
	if (placed) listed = groupIntoPeople(placed.rows, settings);
	const target = { ...settings, organizationId: groups[0].organizationId };
	const finder = new UserFinder(listed, memberships, target);
	const { people, contactOwners } = await readContactOwners(
		bold,
		await findUsers(bold, finder, settings.dryRun),
		target,
	);
	const planFor = (found: readonly ListedPerson[]): Plan =>
		planMembers(found, { memberships, contactOwners, unlisted: roster.users }, target);

	// With Keep Unlisted a list of refused rows removes nobody, so each row can give its own reason.
	const whenMatched = {
		...settings,
		allowEmptyList: settings.allowEmptyList || settings.keepUnlisted,
	};

	// Where Bold shows nothing of a member, only creating a row's user shows whose that member is. A
	// wrong list must not make users, so it is first judged as its preview would be.
	const hasUnseen = roster.withoutId.some(({ details }) => showsNothing(details));
	if (!settings.dryRun && hasUnseen && people.some(needsUser)) {
		const preview = planFor(people);
		const refused = check(preview.people, run, whenMatched);
		if (refused) return refused;
		guardPlan(preview, settings, placed);
		await askForUsers(run, finder, people, preview);
	}

	const plan = planFor(people);
	const refused = check(plan.people, run, whenMatched);
	if (refused) return refused;
	const warnings = guardPlan(plan, settings, placed);

	decideList(bold, plan);
	const results = settings.dryRun ? undefined : await applyPlan(run, plan, finder);
	if (results) settleList(bold, plan, results, target);
	const open = await readStillOpen(run.finisher(), plan);
	const style = { withGroups: groupColumn !== undefined, stillOpen: open?.sharesOf };
	return {
		items: [...itemsOf(plan, results, style), ...(open?.ofBlocked ?? [])],
		hints: [
			...warnings,
			...(results ? [] : newUsersHint(plan, settings.userKind)),
			...(placed ? [groupsHint(plan, results), ...placed.hints] : []),
		],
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
	const isAboutSomeone = ({ details, rows }: ListedPerson): unknown =>
		IDENTIFIERS.some((kind) => details[kind]) || rows.some(({ unreadable }) => unreadable);
	const usable = people.filter(
		(person) =>
			(!person.failure || person.mayBe) && person.outcome !== 'skipped' && isAboutSomeone(person),
	);
	guardEmptyList(guards, usable.length, refused[0]?.failure);
	return undefined;
}
