import type { IDataObject } from 'n8n-workflow';
import type { User } from '../../api/users';
import { counted, joinNotes, someOf } from '../../input/lists';
import { runOfOneItem } from '../../run/listRun';
import type { BoldClient } from '../../transport/client';
import { attempt, Failure, withDetails } from '../../transport/failure';
import { onNewUser, onRecord } from '../decisions';
import {
	changedBy,
	groupRuleOf,
	type ManagedGroup,
	membersOfAll,
	moveOutput,
	type ValueSettings,
} from '../groups/managed';
import { showsNothing } from '../lookups/contacts';
import { aboutUsersOfPerson } from '../subjects';
import { superUserFailure } from '../users/findOrCreate';
import { applyPlan, type Results } from './apply';
import { Memberships } from './memberships';
import { groupIntoPeople, withFindings } from './people';
import { placeRows } from './placing';
import type { Plan } from './plan';
import { planFor } from './planFor';
import { rowItems } from './report';
import type { PersonRow } from './rows';
import type { Target } from './users';

export interface OnePerson extends ValueSettings, Pick<Target, 'userKind'> {
	row: PersonRow;
	groups: ManagedGroup[];
}

const POLICY = { updateDetails: true, keepUnlisted: true, isOnePerson: true };

const MOST_LOOKS = 4;
const OUTDATED = new Failure('Other calls kept changing this user', {
	code: 'Busy',
	isTemporary: true,
	advice: 'This call changed nothing. Run it again.',
});

/** Sync Many Groups for a list of one row. */
export async function syncPerson(bold: BoldClient, wanted: OnePerson): Promise<IDataObject> {
	for (let looks = 1; ; looks++) {
		const result = await attempt(lookAndApply(bold, wanted));
		if (!(result instanceof Failure)) return result;
		if (result !== OUTDATED || looks === MOST_LOOKS) throw result;
	}
}

async function lookAndApply(bold: BoldClient, wanted: OnePerson): Promise<IDataObject> {
	const groups = await membersOfAll(
		bold,
		wanted.groups.map(({ userGroupId }) => userGroupId),
		1,
	);
	const { rows } = placeRows([wanted.row], groupRuleOf(wanted.groups, groups, wanted), 'Value');
	const [{ refusal, isActive, details }] = rows;
	if (refusal) throw refusal;
	const intent = isActive ? 'gives' : 'takes';

	// The call learns its user only from the groups, which an earlier call may be about to change.
	const onUsers = async (
		users: Array<Pick<User, 'id' | 'externalId'>>,
		isNew = false,
	): Promise<void> => {
		const claim = aboutUsersOfPerson(users);
		if (isNew) bold.hold(claim);
		else if (await bold.claim(claim)) throw OUTDATED;
		for (const { id } of users) bold.decide(onRecord(intent, 'user', id));
	};
	const target: Target = {
		...POLICY,
		userKind: wanted.userKind,
		organizationId: groups[0].organizationId,
		onUser: async (user, created) => await onUsers([user], created),
	};
	const plan = await planFor(bold, groupIntoPeople(rows, target), Memberships.of(groups), target);
	const [{ failure, userId, move }] = plan.people;
	const users = [...plan.listed.keys()].map(({ user }) => user);
	if (failure) throw failure;
	if (userId ?? !isActive) await onUsers(users);
	if (isActive && users[0]?.superUser) throw superUserFailure(users[0].id);
	bold.decide(onRecord(intent, 'external ID', details.externalId ?? '', move && changedBy(move)));
	if (isActive) bold.decide(onNewUser(details));

	const applied = await applyPlan(runOfOneItem(bold), plan, target);
	return outputOf(applied.plan, applied.results);
}

/** The row's item, which also tells of the groups that someone who is out has left. */
function outputOf(plan: Plan, results: Results): IDataObject {
	const [person] = withFindings(plan.people, results.people);
	if (person.failure) throw person.failure;
	for (const leaver of plan.leavers) {
		const { id: userId, superUser } = leaver.member;
		const failure = superUser ? superUserStays(userId) : results.leavers.get(leaver);
		if (failure) throw withDetails(failure, { userId });
	}
	const [{ outcome: item }] = rowItems([person], { applied: true, withGroups: true });
	const own = Object.entries(item as IDataObject).filter(
		([name]) => !ONLY_IN_A_LIST.includes(name),
	);
	const left = [...new Set(plan.leavers.flatMap(({ move }) => move.leaves))];
	const isOut = person.outcome === 'inactive';
	const remark = isOut ? !person.userId && nobodyFound(plan) : onOtherUsers(plan);
	return {
		...Object.fromEntries(own),
		...(isOut && moveOutput({ leaves: left })),
		note: joinNotes(String((item as IDataObject).note ?? ''), remark) ?? null,
	};
}

const ONLY_IN_A_LIST = ['applied', 'row'];

/** Gives the note for someone who is out and is no member. It throws if they could be one all the same. */
function nobodyFound({ memberships }: Plan): string {
	const unseen = memberships.roster.members.filter(({ details }) => showsNothing(details));
	if (unseen.length === 0)
		return 'Nobody was found: no member of the listed groups has this external ID, or a contact that shows them to be this person.';
	throw new Failure(
		`No member has this external ID, but Bold shows no email, phone or external ID for ${counted(unseen.length, 'member')}, who could be this person`,
		{
			code: 'MembersNotShown',
			advice: `Run Sync Many Groups with 'Update Details' on, or give an external ID with User › Update to user ${someOf(unseen.map(({ user }) => String(user.id)))}.`,
		},
	);
}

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
