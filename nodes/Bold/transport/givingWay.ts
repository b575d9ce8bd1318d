/*
 * A retry gives way only where a later call has really set one of the same facts otherwise.
 *
 * "Later" goes by the first try of each call. A call that sets no fact, such as a read or a sign-in
 * code, neither gives way nor makes another call do so.
 */
import { indexBy } from '../input/lists';
import { ALL, type Fact, type Settlement, type Source } from './fact';
import { Failure } from './failure';
import type { History } from './history';

const OVERTAKEN = new Failure(
	'A later call for the same record has gone ahead, so this one was not tried again',
	{
		code: 'Overtaken',
		advice:
			'Trying again could have undone that call. Check the record in Bold, and run this again if it is still wanted.',
	},
);

export function isOvertaken(outcome: unknown): boolean {
	return outcome instanceof Failure && outcome.info.code === OVERTAKEN.info.code;
}

/** A place in the order of arrival, what the other calls have done since, and the users that were found. */
type Try = { place: number; history: History; found: number[] };
type LaterFact = Fact & { source: Source; turn: number };

const firstTries = new WeakMap<object, Try>();

/** The facts of one try of a call. */
export class Facts {
	readonly firstTry: Try;
	readonly isRetry: boolean;
	/** The ID of the call's connection, which is known once the call has had its turn. */
	connection?: number;
	private readonly own: Fact[] = [];
	private readonly certain: Fact[] = [];
	private ofList?: () => Fact[];
	private known?: { calls: number; all: LaterFact[]; byRecord: Map<string, LaterFact[]> };

	/** `call` is an object that n8n hands to every try of this call, and to no other. */
	constructor(call: object, place: number, history: History) {
		this.isRetry = firstTries.has(call);
		this.firstTry = firstTries.get(call) ?? { place, history, found: [] };
		firstTries.set(call, this.firstTry);
	}

	/** The users whom this call is about, which all its tries share. */
	get found(): number[] {
		return this.firstTry.found;
	}

	/** What the call has set, if it succeeds. */
	get whenDone(): Settlement | undefined {
		const { own, ofList } = this;
		if (ofList) return { source: 'list', facts: ofList };
		return own.length > 0 ? { source: 'single', facts: () => own } : undefined;
	}

	/** What the call has set, even if it fails. */
	get whenFailed(): Settlement | undefined {
		const { certain } = this;
		return certain.length > 0 ? { source: 'single', facts: () => certain } : undefined;
	}

	/**
	 * States what a single call is about to set, after it has waited. It throws for a retry that must
	 * give way. A call that only takes access away never gives way to a list.
	 */
	decide(facts: Fact[], { onlyTakes = facts.every(({ is }) => !is) } = {}): void {
		this.giveWay(facts, onlyTakes ? ['single'] : ['single', 'list']);
		this.set(facts);
	}

	set(facts: Fact[]): void {
		this.own.push(...facts);
	}

	/** For access that the call has taken, which stays taken if a later step of it fails. */
	setForCertain(facts: Fact[]): void {
		this.certain.push(...facts);
	}

	setByList(facts: () => Fact[]): void {
		this.ofList = facts;
	}

	/** Throws if a later call of one of these sources has set one of these facts otherwise. */
	giveWay(wanted: Fact[], sources: Source[]): void {
		if (this.later().length === 0) return;
		for (const fact of wanted.filter(({ is }) => is !== undefined)) {
			const related = [fact.of, ALL]
				.flatMap((of) => this.known?.byRecord.get(`${fact.kind} ${of}`) ?? [])
				.filter(
					({ name, source, except }) =>
						sources.includes(source) &&
						!except?.has(fact.of) &&
						(name === fact.name || [name, fact.name].includes(ALL)),
				);
			const stands = (one: LaterFact): boolean =>
				!related.some(
					({ name, turn }) =>
						turn > one.turn && (fact.name !== ALL || [ALL, one.name].includes(name)),
				);
			if (related.some((one) => one.is !== fact.is && stands(one))) throw OVERTAKEN;
		}
	}

	/** For a retry, what the later calls have set, in their order. */
	later(): Fact[] {
		const { place, history } = this.firstTry;
		if (!this.isRetry || !this.connection) return [];
		const calls = history.callsAfter(place, this.connection);
		if (this.known?.calls !== calls.length) {
			const all = calls
				.flatMap(({ source, facts }) => facts().map((fact) => ({ ...fact, source })))
				.map((fact, turn) => ({ ...fact, turn }));
			this.known = {
				calls: calls.length,
				all,
				byRecord: indexBy(all, ({ kind, of }) => [`${kind} ${of}`]),
			};
		}
		return this.known.all;
	}
}
