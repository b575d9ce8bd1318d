/** The build puts the package's version here. */
export const PACKAGE_VERSION = 'not built';
