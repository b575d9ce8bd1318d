/*
 * A retry gives way to a later call that succeeded in deciding about the same record, if it would undo that decision.
 *
 * "Later" goes by the first try of each call. A call that states no decision, such as a read or a
 * sign-in code, neither gives way nor makes another call do so.
 */
import { Failure } from './failure';
import type { History } from './history';

export interface Decision {
	/** What the call has settled once it succeeds. */
	makes: string[];
	/** The decisions that the call would undo if it were carried out after them. */
	wouldUndo: string[];
}

const OVERTAKEN = new Failure(
	'A later call for the same record has gone ahead, so this one was not tried again',
	{
		code: 'Overtaken',
		advice:
			'Trying again could have undone that call. Check the record in Bold, and run this again if it is still wanted.',
	},
);

export function hasGivenWay(outcome: unknown): boolean {
	return outcome instanceof Failure && outcome.facts.code === OVERTAKEN.facts.code;
}

/** A place in the order of arrival, and what the other calls have done since. */
type Arrival = { place: number; history: History };

const firstTries = new WeakMap<object, Arrival>();

/** The decisions of one try of a call. */
export class Decisions {
	readonly made = new Set<string>();
	readonly firstTry: Arrival;

	/** `call` is an object that n8n hands to every try of this call, and to no other. */
	constructor(
		call: object,
		private readonly thisTry: Arrival,
	) {
		this.firstTry = firstTries.get(call) ?? thisTry;
		firstTries.set(call, this.firstTry);
	}

	/** Notes a decision, or throws if this try is a retry that must give way. */
	add({ makes, wouldUndo }: Decision, connection: number): void {
		const { place, history } = this.firstTry;
		const isRetry = this.firstTry !== this.thisTry;
		if (isRetry && history.hasLaterDecision(place, connection, wouldUndo)) throw OVERTAKEN;
		for (const name of makes) this.made.add(name);
	}
}
