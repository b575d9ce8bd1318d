import { given } from '../../api/merge';
import { indexBy, someOf } from '../../input/lists';
import { IDENTIFIERS } from '../../input/table/columnNames';
import { Failure } from '../../transport/failure';
import { contradiction, differenceOf, IDENTIFIER_WORDS, sharedIdentifier } from './identity';
import type { Listed, PersonRow } from './rows';
import { inListOrder } from './rows';

/** One person on the list, and what is to become of them. */
export interface Step {
	/** More than one when the person is listed twice. */
	rows: PersonRow[];
	person: Listed;
	outcome: 'added' | 'unchanged' | 'updated' | 'inactive';
	userId?: number;
	/** As Bold has them. */
	user?: Listed;
	created?: boolean;
	failure?: Failure;
}

/** Joins the rows that share an identifier. If they disagree, all of them are refused. */
export function stepsOf(rows: PersonRow[]): Step[] {
	const groupByValue = {
		externalId: new Map<string, PersonRow[]>(),
		email: new Map<string, PersonRow[]>(),
		phone: new Map<string, PersonRow[]>(),
	};
	const groups = new Set<PersonRow[]>();
	for (const row of rows) {
		if (row.refusal || !row.isActive) {
			groups.add([row]);
			continue;
		}
		const linked = new Set(
			IDENTIFIERS.map((kind) => groupByValue[kind].get(row.person[kind] ?? '') ?? []),
		);
		const [group, ...smaller] = [...linked].sort((a, b) => b.length - a.length);
		for (const joining of [...smaller.flat(), row]) {
			group.push(joining);
			for (const kind of IDENTIFIERS) {
				const value = joining.person[kind];
				if (value) groupByValue[kind].set(value, group);
			}
		}
		for (const other of smaller) groups.delete(other);
		groups.add(group);
	}
	return [...groups].map(stepOf);
}

function stepOf(rows: PersonRow[]): Step {
	const [first, ...others] = rows.sort(inListOrder);
	const step: Step = {
		rows,
		person: first.person,
		outcome: first.isActive ? 'added' : 'inactive',
		failure: first.refusal,
	};
	for (const { person } of others) {
		const difference = differenceOf(step.person, person);
		if (difference) {
			const shared = IDENTIFIER_WORDS[sharedIdentifier(step.person, person) ?? 'externalId'];
			const subjects = someOf(rows.map(({ subject }) => subject));
			return {
				...step,
				failure: contradiction(
					`These rows share one ${shared} and differ in their ${difference}: ${subjects}`,
				),
			};
		}
		step.person = { ...person, ...given({ ...step.person }) };
	}
	return step;
}

/** Of different people who lead to one user, only the one with the strongest claim is that user. */
export function refuseRivals(steps: Step[]): void {
	const strength = ({ person, user = {} }: Step): number =>
		IDENTIFIERS.indexOf(sharedIdentifier(person, user) ?? 'phone');
	const claims = indexBy(steps, (step) => [
		step.failure || step.outcome === 'inactive' ? undefined : step.userId,
	]);
	for (const [userId, rivals] of claims) {
		if (rivals.length === 1) continue;
		const [owner, ...others] = rivals.sort((a, b) => strength(a) - strength(b));
		for (const other of others) {
			const difference = differenceOf(owner.person, other.person);
			if (!difference) other.outcome = 'unchanged';
			else
				other.failure = contradiction(
					`The row leads to user ${userId}, who is ${owner.rows[0].subject} and has another ${difference}`,
				);
		}
	}
}
