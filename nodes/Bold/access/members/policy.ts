/** How a list is compared with the groups. */
export interface Policy {
	updateDetails: boolean;
	keepUnlisted?: boolean;
	skipRowsWithoutContact?: boolean;
	/** Rows of different people with one email are one member. */
	shareUserByEmail?: boolean;
	/** Each suggested match is that row's user. */
	acceptMatches?: boolean;
}
