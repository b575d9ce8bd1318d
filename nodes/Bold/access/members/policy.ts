/** How a list is compared with the groups. */
export interface Policy {
	updateDetails: boolean;
	keepUnlisted?: boolean;
	skipRowsWithoutContact?: boolean;
	/**
	 * The list is one person, whose user gets a sign-in code next. So a name never makes up for
	 * another external ID or email, a super user is refused, and the other members are no part of the plan.
	 */
	isOnePerson?: boolean;
}
