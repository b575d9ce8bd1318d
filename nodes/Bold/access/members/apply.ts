import { organizationOr } from '../../api/accounts';
import {
	addMembers,
	getMembers,
	MEMBERS_PER_REQUEST,
	removeMembers,
	type UserGroup,
} from '../../api/userGroups';
import { createManagedUser, createUser, getUser, updateUser, type User } from '../../api/users';
import { chunksOf } from '../../input/lists';
import type { ListRun } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure } from '../../transport/failure';
import { inParallel } from '../../transport/gate';
import { confirm } from './confirm';
import { asListed, changesFor, mismatchFailure, mismatchOf } from './identity';
import { Joiners } from './joiners';
import { refuseRivals, type Step } from './people';
import type { Plan } from './plan';
import { removalsIn } from './plan';

export interface Target {
	group: UserGroup & { members: User[] };
	userKind: 'managed' | 'invited';
	updateDetails: boolean;
}

/**
 * Carries a plan out, and leaves in it what Bold shows afterwards. Each stage can be broken off: the
 * next run makes a new plan from the group as it then is.
 */
export async function applyPlan(run: ListRun, plan: Plan, target: Target): Promise<void> {
	const { steps } = plan;
	const bold = run.client();
	const { group, updateDetails } = target;
	const due = (...outcomes: Array<Step['outcome']>): Step[] =>
		steps.filter(({ outcome, failure }) => !failure && outcomes.includes(outcome));
	const eachOf = async (
		some: Step[],
		work: (bold: BoldClient, step: Step) => Promise<void>,
	): Promise<void> =>
		await inParallel(some, bold.maxConcurrency, async (step) => {
			step.failure = (await attempt(work(run.client(), step))) ?? undefined;
			if (step.failure) run.noteFailure();
		});

	const causes = new Map<number, Failure>();
	const inBulk = async (
		client: BoldClient,
		change: typeof addMembers,
		userIds: number[],
	): Promise<void> =>
		await inParallel(chunksOf(userIds, MEMBERS_PER_REQUEST), bold.maxConcurrency, async (some) => {
			const failure = await attempt(change(client, group.id, some));
			if (failure) for (const id of some) causes.set(id, failure);
		});
	const finisher = run.finisher();
	const joiners = new Joiners(async (userIds) => await inBulk(finisher, addMembers, userIds));

	const before = new Set(group.members.map(({ id }) => id));
	await eachOf(due('added'), async (client, step) => {
		const userId = await findOrCreate(client, step, target, before);
		if (!before.has(userId)) await joiners.add(userId);
	});
	await joiners.flush();
	refuseRivals(steps);
	// Bold may know a member by an address that it does not show.
	const claimed = new Set(steps.map(({ outcome, userId }) => outcome !== 'inactive' && userId));
	plan.leavers = plan.leavers.filter(({ member }) => !claimed.has(member.id));

	const joining = due('added').flatMap(({ userId }) => userId ?? []);
	const leaving = removalsIn(plan);
	await inBulk(
		bold,
		removeMembers,
		leaving.map(({ member }) => member.id),
	);
	if (updateDetails) await eachOf(due('added', 'updated'), update);

	if (due('added', 'updated').length + leaving.length === 0) return;
	const after = await attempt(getMembers(finisher, group.id));
	confirm(after, { steps, joining, leaving, causes, updateDetails });
}

/** Bold answers a second creation with the first one's ID, so nobody is made or invited twice. */
async function findOrCreate(
	bold: BoldClient,
	step: Step,
	{ group, userKind }: Target,
	members: Set<number>,
): Promise<number> {
	const { person } = step;
	const { firstName, lastName, externalId, email, phone } = person;
	const { userId, created } =
		userKind === 'managed'
			? await createManagedUser(bold, person)
			: await createUser(bold, {
					organizationId: await organizationOr(bold, group.organizationId),
					firstName,
					lastName,
					externalId,
					emailAddress: email,
					phoneNumber: phone,
					invitation: { sendEmail: Boolean(email), sendSms: !email },
				});
	Object.assign(step, {
		userId,
		created,
		user: userKind === 'managed' || !created ? { email, phone } : person,
	});
	if (members.has(userId)) step.outcome = 'unchanged';
	if (created || !(phone ?? externalId)) return userId;

	// The 409 does not say by what Bold knew them, and it may be someone else's phone.
	step.user = asListed(await getUser(bold, userId));
	const mismatch = mismatchOf(person, step.user, members.has(userId));
	if (mismatch) throw mismatchFailure(userId, mismatch);
	return userId;
}

async function update(bold: BoldClient, { person, user = {}, userId = 0 }: Step): Promise<void> {
	if (!changesFor(person, user)) return;
	// A group shows only some fields of a user, and a PUT may clear the rest.
	const whole = await getUser(bold, userId);
	const changes = changesFor(person, asListed(whole));
	const failure = changes && (await attempt(updateUser(bold, whole, changes)));
	if (failure) throw because('The details were not updated', failure);
}
