/** In a fact's `of` or `name`, this stands for every one. */
export const ALL = '*';

/** Such as: of user 5, the access "group 7" is true. */
export interface Fact {
	kind: string;
	of: string;
	name: string;
	/** A fact without a value contradicts no other. */
	is?: string | boolean;
	/** What the record was before the call. */
	was?: object;
	/** Those for whom a fact `of` all does not hold. */
	except?: Set<string>;
}

/** Whether a call is about one record, or is a Sync of a whole list. */
export type Source = 'single' | 'list';

/** What a call that has ended has set. */
export interface Settlement {
	source: Source;
	facts(): Fact[];
}
