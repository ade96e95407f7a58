"""The documents that the methods come from. Add no author, clause or page that was not read in one."""

from __future__ import annotations

from typing import Literal

from core.i18n import N_

Reference = Literal[
    "dbn_hydraulic",
    "dbn_seismic",
    "lock_study",
    "dam_study",
    "penstock_study",
    "tunnel_study",
    "earth_dam_study",
    "snip_waves",
    "eurocode_7",
]

# In the order of a report's bibliography.
REFERENCES: dict[Reference, str] = {
    "dbn_hydraulic": N_("DBN V.2.4-3:2010. Hydraulic structures. Basic provisions."),
    "dbn_seismic": N_("DBN V.1.1-12:2014. Construction in the seismic regions of Ukraine."),
    "lock_study": N_(
        "Mozgovyi A. O. Probabilistic assessment of the reliability of lock heads against sliding, for the hydroschemes of the Dnieper cascade. 2018. In Ukrainian."
    ),
    "dam_study": N_(
        "Probabilistic risk assessment of accident at concrete gravity dam on rock foundation. Collected scientific works of UkrDUZT, 2015, issue 157."
    ),
    "penstock_study": N_(
        "The study of a steel-lined reinforced concrete penstock. Collected scientific works of PoltNTU, Industrial machine building, civil engineering, 2015, issue 2 (44)."
    ),
    "tunnel_study": N_(
        "Ukrhydroproject. Assessment of the lining of a tunnel of the Dniester pumped storage plant."
    ),
    "earth_dam_study": N_(
        "Zharnitsky V. Ya., Andreev E. V. Principles of monitoring the condition of low-head earth dams placed in the risk group by an expert opinion. In Russian."
    ),
    "snip_waves": N_("SNiP 2.06.04, on wind set-up and waves."),
    "eurocode_7": N_("EN 1997-1, on the bearing resistance of a base."),
}
