import type { IDataObject } from 'n8n-workflow';
import { given } from '../../api/merge';
import { getMembers } from '../../api/userGroups';
import { fullName } from '../../api/users';
import { IDENTIFIERS } from '../../input/table/columnNames';
import type { Line, ListRun } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { withDetails } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { guardEmptyList, guardRemovals, type Guards } from '../guards';
import { applyPlan, type Target } from './apply';
import { asListed } from './identity';
import { type Step, stepsOf } from './people';
import { type Leaver, planOf, removalsIn } from './plan';
import type { Listed, PersonRow } from './rows';
import { inListOrder } from './rows';

interface Wishes extends Guards, Omit<Target, 'group'> {
	/** Asked only when the list is worth a request. */
	groupId(bold: BoldClient): Promise<number>;
}

/** Makes a group's members equal to the rows. */
export async function syncMembers(
	run: ListRun,
	rows: PersonRow[],
	wishes: Wishes,
): Promise<Line[]> {
	const steps = stepsOf(rows);
	const mustStop = (some: Step[]): boolean =>
		run.stopsOnFailure && some.some(({ failure }) => failure);
	if (mustStop(steps)) return refusalsIn(steps);
	const usable = steps.filter(
		({ failure, person }) => !failure && IDENTIFIERS.some((kind) => person[kind]),
	);
	guardEmptyList(wishes, usable.length, steps.find(({ failure }) => failure)?.failure);

	const bold = run.client();
	const groupId = await wishes.groupId(bold);
	return await bold.inTurn([`members of ${groupId}`], async () => {
		const group = await getMembers(bold, groupId);
		const plan = planOf(steps, group.members, wishes.updateDetails);
		if (mustStop(plan.steps)) return refusalsIn(plan.steps);
		guardEmptyList(
			wishes,
			plan.steps.filter(({ failure }) => !failure).length,
			plan.steps[0]?.failure,
		);
		guardRemovals(wishes, removalsIn(plan).length, group.members.length, 'member');
		if (!wishes.dryRun) await applyPlan(run, plan, { ...wishes, group });
		return rowLines(plan.steps, !wishes.dryRun).concat(
			plan.leavers.map((leaver) => leaverLine(leaver, !wishes.dryRun)),
		);
	});
}

function refusalsIn(steps: Step[]): Line[] {
	return rowLines(
		steps.filter(({ failure }) => failure),
		false,
	);
}

function rowLines(steps: Step[], applied: boolean): Line[] {
	return steps
		.flatMap((step) => step.rows.map((row) => ({ step, row })))
		.sort((a, b) => inListOrder(a.row, b.row))
		.map(({ step, row }) => {
			const { subject, item, number } = row;
			const { failure, person, user, userId } = step;
			if (failure) return { subject, item, outcome: withDetails(failure, { row: number }) };
			// Of a person who is listed twice, only the first row tells of the change.
			const outcome = row === step.rows[0] ? step.outcome : 'unchanged';
			const shown =
				(outcome === 'updated' && !applied ? { ...user, ...given({ ...person }) } : user) ?? person;
			const created = outcome === 'added' ? (step.created ?? null) : false;
			return {
				subject,
				item,
				outcome: outputOf({ outcome, applied, userId, created, row: number }, shown, person),
				isChange: applied && (outcome === 'added' || outcome === 'updated'),
			};
		});
}

function leaverLine({ member, outcome, failure }: Leaver, applied: boolean): Line {
	const person = asListed(member);
	const userId = member.id;
	return {
		subject: `user ${userId}`,
		outcome: failure
			? withDetails(failure, { userId })
			: outputOf({ outcome, applied, userId, created: false }, person, person),
		isChange: applied && outcome === 'removed' && !failure,
	};
}

/** A managed user has no name or external ID in Bold, so those can come from the row. */
function outputOf(
	{ outcome, applied, userId, created, row }: IDataObject,
	user: Listed,
	listed: Listed,
): IDataObject {
	return withNulls({
		outcome,
		applied,
		userId,
		email: user.email,
		phone: user.phone,
		name: fullName(listed) ?? fullName(user),
		externalId: listed.externalId ?? user.externalId,
		created,
		row,
	});
}
