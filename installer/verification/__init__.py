"""Tries the installer and the installed program under Wine. verify.sh runs it."""
