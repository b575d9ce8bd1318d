/** How a list is compared with the groups. */
export interface Policy {
	updateDetails: boolean;
	keepUnlisted?: boolean;
	skipRowsWithoutContact?: boolean;
	/** Rows of different people with one email are one member. */
	shareUserByEmail?: boolean;
	/** Someone who is out also leaves a group of which they are an admin. */
	removesAdmins?: boolean;
}
