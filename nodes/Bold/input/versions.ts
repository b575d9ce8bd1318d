/*
 * What each version of the Bold node does. A saved node keeps its version, so a change of behaviour
 * gets a line here, and one in the list of differences in docs/install.md.
 */

export const NODE_VERSIONS = [1, 1.1, 1.2, 1.3, 1.4];
export const NEWEST_VERSION = Math.max(...NODE_VERSIONS);

/** For each behaviour, the first version that has it. */
export const SINCE = {
	/** Sync Members looks for status columns when the builder names none. */
	findsStatusColumns: 1.1,

	/** Sync Members needs a status column, unless everyone on the list gets access. */
	insistsOnStatus: 1.2,
	/** A yes under a title that the node does not know is asked about, and does not mean in. */
	asksWhatYesMeans: 1.2,

	/** People and stays have two lists of statuses, and a value in neither is refused. */
	hasTwoStatusLists: 1.3,
	/** Every column with a status title counts beside the named one, unless it is ignored. */
	readsEveryStatusColumn: 1.3,
	/** An existing user must be readable, have the given contacts, and be no super user. */
	checksExistingUser: 1.3,
	/** A sign-in code needs a user. */
	needsUserForCode: 1.3,
	/** A midnight in a date field itself stands for that day. */
	readsPickedDays: 1.3,
	/** A share or an access token whose end is past is refused. */
	refusesPastEnd: 1.3,
	/** Items of one run may not give one booking different doors. */
	refusesTwoDoors: 1.3,

	/** User › Create or Update exists. */
	hasUserUpsert: 1.4,
	/** An existing user must have every given contact, and the builder cannot choose just one. */
	needsEveryContact: 1.4,
	/** The option Update Details is on by default. */
	updatesDetails: 1.4,
	/** A list of values has one on each line, and a comma is part of a value. */
	listsValuesByLine: 1.4,
	/** Quotes and brackets around a cell's values are not part of them, and ` ::: ` separates them. */
	unwrapsValues: 1.4,
	/** Set Groups refuses an expression that gives `undefined`. */
	refusesMissingValue: 1.4,
	/** A midnight in the field End itself is refused when the start has a time of day. */
	refusesUnclearMidnight: 1.4,
	/** Exchange Code refuses one of the two states without the other. */
	needsBothStates: 1.4,
};

export type Behaviour = keyof typeof SINCE;

export function does(version: number, behaviour: Behaviour): boolean {
	return version >= SINCE[behaviour];
}
