import type { IDataObject } from 'n8n-workflow';
import { findUser, type User } from '../../api/users';
import { joinNotes, someOf } from '../../input/lists';
import { IDENTIFIERS } from '../../input/table/columnNames';
import { runOfOneItem } from '../../run/listRun';
import type { BoldClient } from '../../transport/client';
import { badInput, withDetails } from '../../transport/failure';
import { groupRuleOf, type ManagedGroup, moveOutput, type ValueSettings } from '../groups/managed';
import { type Details, detailsOf, shares } from '../people/details';
import { searchUsers } from '../people/search';
import { knownUser } from '../people/userIndex';
import { userBeforeLaterCalls } from '../retries';
import { aboutPerson, aboutUsers } from '../subjects';
import { superUserFailure } from '../users/findOrCreate';
import { applyPlan, type Results } from './apply/apply';
import { lookFurther } from './match/listUsers';
import { type Look, withCurrentGroups } from './match/snapshot';
import { needsUser, type Target, UserFinder } from './match/userFinder';
import { decideIdentifiers, decidePerson, settleRemovals } from './plan/facts';
import { type Plan, planMembers } from './plan/plan';
import { readContactOwners } from './plan/takenContacts';
import { rowItems } from './report/items';
import { belongsInGroup, groupIntoPeople, type ListedPerson, NO_CONTACT } from './rows/people';
import { placeRows } from './rows/placing';
import type { PersonRow } from './rows/read';

export interface OnePerson extends ValueSettings, Pick<Target, 'userKind'> {
	row: PersonRow;
	groups: ManagedGroup[];
}

const POLICY = { updateDetails: true, keepUnlisted: true };

const NOBODY_TO_FIND = badInput(
	"'Email' and 'Phone' are both empty, and no member of the listed groups has this external ID",
	'Give one or both, so that a user can be found or made.',
);

/** Sync Many Groups for a list of one row with Keep Unlisted, whose user may get a sign-in code next. */
export async function syncPerson(bold: BoldClient, wanted: OnePerson): Promise<IDataObject> {
	const ids = wanted.groups.map(({ userGroupId }) => userGroupId);
	const claim = aboutPerson(wanted.row.details, ids);
	return await withCurrentGroups(
		bold,
		ids,
		claim,
		async (look) => await planAndApply(bold, wanted, look),
	);
}

async function planAndApply(
	bold: BoldClient,
	wanted: OnePerson,
	{ memberships, waitFor }: Look,
): Promise<IDataObject> {
	const { groups } = memberships;
	const { rows } = placeRows([wanted.row], groupRuleOf(wanted.groups, groups, wanted), 'Value');
	if (rows[0].refusal) throw rows[0].refusal;

	// The call learns its users only from the groups, which an earlier call may have changed since.
	const near = IDENTIFIERS.flatMap((kind) => memberships.people.with(kind, rows[0].details[kind]));
	await waitFor(memberships.people.personWith(near).users.map(({ user }) => user));

	const target: Target = {
		...POLICY,
		userKind: wanted.userKind,
		organizationId: groups[0].organizationId,
		onUser: async (user) => await waitFor([user]),
	};
	const [listed] = groupIntoPeople(rows, target);
	const finder = new UserFinder([listed], memberships, target);
	const person = await findPerson(bold, listed, finder);
	const { userId = 0 } = person;
	if (person.failure) throw person.failure;
	if (person.created) bold.hold(aboutUsers([{ id: userId }]));
	if (belongsInGroup(person) && person.isSuperUser) throw superUserFailure(userId);

	const { people, contactOwners } = await readContactOwners(bold, [person], target);
	const plan = planMembers(people, { memberships, contactOwners, unlisted: [] }, target);
	const [{ failure }] = plan.people;
	if (failure) throw failure === NO_CONTACT ? NOBODY_TO_FIND : failure;
	decidePerson(bold, plan);
	const results = await applyPlan(runOfOneItem(bold), plan, finder);
	settleRemovals(bold, results);
	return outputOf(plan, results);
}

/** Gives the person with their user. A retry is about the user whom its first try found, and makes no other. */
async function findPerson(
	bold: BoldClient,
	listed: ListedPerson,
	finder: UserFinder,
): Promise<ListedPerson> {
	const { matcher, target } = finder;
	const earlierId = bold.facts.found.at(0);
	let person = earlierId ? listed : matcher.amongMembers()[0];
	const knownId =
		earlierId ?? (person.userId ? undefined : await userBeforeLaterCalls(bold, listed.details));
	if (knownId) {
		const user = matcher.memberships.people.with('userId', knownId)[0]?.user ??
			(await findUser(bold, knownId)) ?? { id: knownId, raw: {} };
		await target.onUser?.(user);
		person = matcher.link(listed, knownUser(user));
	}
	const former: User[] = [];
	[person] = await lookFurther(finder, [person], async () => {
		former.push(...(await formerUsers(bold, listed.details, target)));
		return former;
	});
	for (const user of former) await target.onUser?.(user);
	if (!person.failure) decideIdentifiers(bold, listed, person.userId, matcher.memberships);
	if (needsUser(person)) person = await finder.findOrCreate(bold, person);
	if (person.userId && !person.failure) bold.facts.found.splice(0, 1, person.userId);
	return person;
}

/** The users with this external ID or email that two requests find. Bold cannot be asked for an external ID. */
async function formerUsers(bold: BoldClient, person: Details, target: Target): Promise<User[]> {
	const text = person.lastName ?? person.firstName ?? person.phone;
	return (await searchUsers(bold, target.organizationId, [text])).filter((user) =>
		(['externalId', 'email'] as const).some((kind) => shares(kind, person, detailsOf(user))),
	);
}

/** The row's item, which also tells of the groups that someone who is out has left. */
function outputOf(plan: Plan, { people: [person], leavers }: Results): IDataObject {
	if (person.failure) throw person.failure;
	for (const [{ member }, failure] of leavers)
		if (failure) throw withDetails(failure, { userId: member.id });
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

function onOtherUsers({ people: [person], memberships }: Plan): string | undefined {
	const own = [person.userId, ...(person.otherUserIds ?? [])];
	const others = memberships.roster
		.find('externalId', [person])
		.filter(({ user }) => !own.includes(user.id));
	if (others.length === 0) return undefined;
	return `User ${someOf(others.map(({ user }) => String(user.id)))} has this external ID too, and keeps the groups that they had.`;
}
