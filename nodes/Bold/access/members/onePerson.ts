import type { IDataObject } from 'n8n-workflow';
import { findUser, type User } from '../../api/users';
import { joinNotes, someOf } from '../../input/lists';
import { IDENTIFIERS } from '../../input/table/columnNames';
import { runOfOneItem } from '../../run/listRun';
import type { BoldClient } from '../../transport/client';
import { attempt, badInput, Failure, withDetails } from '../../transport/failure';
import { groupRuleOf, type ManagedGroup, moveOutput, type ValueSettings } from '../groups/managed';
import { userBeforeLaterCalls } from '../retries';
import { aboutPerson, aboutUsers } from '../subjects';
import { superUserFailure } from '../users/findOrCreate';
import { applyPlan, type Results } from './apply/apply';
import { decideIdentifiers, decidePerson } from './plan/facts';
import type { Memberships } from './match/memberships';
import { belongsInGroup, groupIntoPeople, type ListedPerson, NO_CONTACT } from './rows/people';
import { placeRows } from './rows/placing';
import { type Plan, planMembers } from './plan/plan';
import { rowItems } from './report/items';
import { knownUser } from '../people/userIndex';
import type { PersonRow } from './rows/read';
import { type Snapshot, snapshotOf } from './match/snapshot';
import { readHolders } from './plan/takenContacts';
import { needsUser, type Target, UserFinder } from './match/userFinder';

export interface OnePerson extends ValueSettings, Pick<Target, 'userKind'> {
	row: PersonRow;
	groups: ManagedGroup[];
}

const POLICY = { updateDetails: true, keepUnlisted: true, removesAdmins: true };

const MOST_LOOKS = 5;
const OUTDATED = new Failure('Other calls kept changing this user', {
	code: 'Busy',
	isTemporary: true,
	advice: 'This call changed nothing. Run it again.',
});

const NOBODY_TO_FIND = badInput(
	"'Email' and 'Phone' are both empty, and no member of the listed groups has this external ID",
	'Give one or both, so that a user can be found or made.',
);

/** Sync Many Groups for a list of one row with Keep Unlisted, whose user may get a sign-in code next. */
export async function syncPerson(bold: BoldClient, wanted: OnePerson): Promise<IDataObject> {
	const ids = wanted.groups.map(({ userGroupId }) => userGroupId);
	let snapshot: Snapshot | undefined;
	for (let looks = 1; ; looks++) {
		snapshot = await snapshotOf(bold, ids, snapshot);
		const result = await attempt(lookAndApply(bold, wanted, snapshot));
		if (!(result instanceof Failure)) return result;
		if (result !== OUTDATED || looks === MOST_LOOKS) throw result;
	}
}

async function lookAndApply(
	bold: BoldClient,
	wanted: OnePerson,
	{ memberships, position }: Snapshot,
): Promise<IDataObject> {
	const { groups } = memberships;
	const { rows } = placeRows([wanted.row], groupRuleOf(wanted.groups, groups, wanted), 'Value');
	const [{ refusal, details }] = rows;
	if (refusal) throw refusal;

	// The call learns its user only from the groups, which an earlier call may have changed since.
	const { after } = aboutPerson(
		details,
		groups.map(({ id }) => id),
	);
	const users = new Map<number, User>();
	const waitFor = async (some: User[]): Promise<void> => {
		const claim = aboutUsers(some);
		await bold.claim(claim);
		if (bold.hasWritesSince(position, [...after, ...claim.after])) throw OUTDATED;
		for (const user of some) users.set(user.id, user);
	};
	await waitFor(
		IDENTIFIERS.flatMap((kind) => memberships.find(kind, rows)).map(({ user }) => user),
	);

	const target: Target = {
		...POLICY,
		userKind: wanted.userKind,
		organizationId: groups[0].organizationId,
		onUser: async (user) => await waitFor([user]),
	};
	const [listed] = groupIntoPeople(rows, target);
	const person = await findPerson(bold, listed, memberships, target);
	const { userId = 0 } = person;
	if (person.failure) throw person.failure;
	if (person.created) bold.hold(aboutUsers([{ id: userId }]));
	if (belongsInGroup(person) && users.get(userId)?.superUser) throw superUserFailure(userId);

	const holders = await readHolders(bold, [person], target);
	const plan = planMembers([person], { memberships, holders, unlisted: [] }, target);
	const [{ failure }] = plan.people;
	if (failure) throw failure === NO_CONTACT ? NOBODY_TO_FIND : failure;
	decidePerson(bold, plan);
	const finder = new UserFinder(plan.people, memberships, target);
	return outputOf(plan, await applyPlan(runOfOneItem(bold), plan, finder, target));
}

/** Gives the person with their user. A retry is about the user whom its first try found, and makes no other. */
async function findPerson(
	bold: BoldClient,
	listed: ListedPerson,
	memberships: Memberships,
	target: Target,
): Promise<ListedPerson> {
	const newFinder = (): UserFinder => new UserFinder([listed], memberships, target);
	const finder = newFinder();
	let person = finder.matcher.match()[0];
	const [earlierId = person.userId ?? (await userBeforeLaterCalls(bold, listed.details))] =
		bold.facts.found;
	if (earlierId && earlierId !== person.userId) {
		const user = memberships.roster.withId(earlierId)[0]?.user ??
			(await findUser(bold, earlierId)) ?? { id: earlierId, raw: {} };
		await target.onUser?.(user);
		person = newFinder().matcher.link(listed, knownUser(user));
	}
	if (!person.failure) decideIdentifiers(bold, listed, person.userId, memberships);
	if (needsUser(person)) person = await finder.findOrCreate(bold, person);
	if (person.userId && !person.failure) bold.facts.found.splice(0, 1, person.userId);
	return person;
}

/** The row's item, which also tells of the groups that someone who is out has left. */
function outputOf(plan: Plan, { people: [person], leavers }: Results): IDataObject {
	if (person.failure) throw person.failure;
	for (const [{ member }, notLeft] of leavers) {
		const failure = member.superUser ? superUserStays(member.id) : notLeft;
		if (failure) throw withDetails(failure, { userId: member.id });
	}
	const [{ outcome: item }] = rowItems([person], { applied: true, withGroups: true });
	const own = Object.entries(item as IDataObject).filter(
		([name]) => !ONLY_IN_A_LIST.includes(name),
	);
	const left = [...new Set(plan.leavers.flatMap(({ move }) => move.leaves))];
	const isOut = person.outcome === 'inactive';
	const remark = isOut ? !person.userId && NOBODY_FOUND : onOtherUsers(plan);
	return {
		...Object.fromEntries(own),
		...(isOut && moveOutput({ leaves: left })),
		note: joinNotes(String((item as IDataObject).note ?? ''), remark) ?? null,
	};
}

const ONLY_IN_A_LIST = ['applied', 'row'];

const NOBODY_FOUND =
	'Nobody was found: no member of the listed groups has this external ID, or a contact that shows them to be this person.';

function onOtherUsers({ people, memberships }: Plan): string | undefined {
	const others = memberships.roster
		.find('externalId', [...people])
		.filter(({ user }) => user.id !== people[0].userId);
	if (others.length === 0) return undefined;
	return `User ${someOf(others.map(({ user }) => String(user.id)))} has this external ID too, and keeps the groups that they had.`;
}

function superUserStays(userId: number): Failure {
	return new Failure(
		`This person is out, but user ${userId} is a super user and keeps every door`,
		{
			code: 'SuperUser',
			advice: "Switch 'Super User' off with User › Update, and run this again.",
		},
	);
}
