"""The words that scholars of every field use, and that name no subject by themselves.

Nouns are listed in the singular and in American spelling.
"""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These judge, count or point, and are never part of a term.
QUALIFIERS = _words("""
    able above accurate actual additional adequate aforementioned apparent appropriate associated
    available best better bigger certain chosen clear combined comparable compared comprehensive
    consecutive considerable considered consistent corresponding crucial decreased decreasing
    described desired detailed developed different difficult distinct diverse dramatic due earlier
    easy efficient elevated emerging enhanced enormous entire examined excellent existing extensive
    fewer first following former fourth frequent further given good greater greatest growing higher
    highest huge identified illustrative important impressive improved included increased increasing
    interesting investigated known larger largest last latest latter lesser likely limited lower
    lowest main marked measured moderate modest necessary new newer notable novel numerous observed
    obtained obvious ongoing overall particular possible powerful preliminary present presented
    previous prominent promising proposed published recent reduced related relevant reliable
    remaining remarkable reported respective responsible resulting satisfactory second selected
    several significant similar slight smaller so-called state-of-the-art striking stronger studied
    subsequent substantial successful such sufficient suggested suitable superior tested third
    typical unclear underlying unexpected unique unknown used useful usual valuable various vast
    well-known wider worse
""")

# Units, numbers, months and the notation of statistics, which are never part of a term either.
UNITS = _words("""
    cm dl ev fold g gev ghz h hr hrs hz iu kb kcal kda kev kg khz km kv l m mcg mev mg mhz microg
    microgram micrograms microm micromol min mins ml mm mmhg mmol mol mpa ms mug mum mv ng nm nmol
    pg pmol ppm s sec ug um wk wt yr μg μl μm μmol
    second seconds minute minutes hour hours day days week weeks month months year years decade
    decades percent cent
    zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
    sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety
    hundred hundreds thousand thousands million millions billion billions half twice
    january february march april june july august september october november december
    dt cm2 cm3 hg m2 m3 mm2 mm3 ci sd sem iqr aor rr p-value p-values ie eg iv ip po sc vs
""")

STATISTICS = _words("AOR CI HR IQR IU OR RR SD SE SEM")

# These are no terms by themselves, but two of them may make one: "big data", "field theory".
BROAD_WORDS = _words("""
    action activation activity administration agent association base behavior bias big block body
    branch capacity center class complex complexity component concentration condition constraint
    construction content control core correlation critical curve data database defect deficit degree
    demand design development dimension distribution domain driver efficiency element entity
    estimation event expression extension factor feature field file focal form formation frequency
    frontier function generation group growth hazard horizon identification index induction
    information inhibition input integration interaction knowledge landscape length lens light line
    loss maintenance matter mean mode model modeling open operation optimal order output pair
    parameter pattern performance phase point population process product production quality reality
    regime regulation representation requirement response right risk sample scale selection series
    shape size source spectrum speed stage standard state statistical steady stream structure
    support system test testing theory threshold time transformation validation variable volume
    weight world
""")

# A term may have one of these only beside a word that is not general: "Monte Carlo method".
_FILLER = _words("""
    ability abnormality absence absolute abstract academia academic account accumulation accuracy
    achievement act addition adjustment advance advanced advancement advantage age agenda agreement
    aid aim alpha alteration alternative amount amplitude analogy analysis analytical answer
    appearance applicability application approach appropriateness area argument array article aspect
    assertion assessment assumption attempt attention attribute author availability avenue average
    background balance barrier baseline basic basis beginning beneficial benefit beta breadth bridge
    brief broad burden calculation call candidate capability careful case category cause caution
    central century challenge chance change chapter character characteristic characterization chi
    choice circumstance claim classical close cohort collection combination comment commentary
    common comparative comparison complete completion concept conceptual concern conclusion
    confidence configuration conjunction connection consequence consideration consistency
    constituent context continuation contrary contrast contribution contributor conventional
    correction count couple course creation criterion current daily dataset date deal debate decline
    decrease definition delta demonstration departure dependence depth description detail
    determinant determination deviation difference difficulty direct direction disadvantage
    disappearance discovery discussion display distinction drawback duration early ease editorial
    effect effective effectiveness efficacy effort elevation elucidation emergence emphasis
    empirical end endeavor enhancement episode epsilon era erratum essay essential establishment
    estimate eta evaluation evidence exact examination example exception existence expectation
    experience experiment experimental explanation exploration extent fact fashion feasibility few
    figure final finding focus follow-up formulation foundation fraction framework full
    functionality fundamental future gain gamma gap general generic goal grade great guide guideline
    hand height help high history hot hypothesis idea impact implementation implication importance
    improvement inability incidence inclusion increase independent indication indicator individual
    influence influential initial initiation insight instance intensity intent interest interplay
    interpretation intersection interval introduction investigation involvement issue item kappa key
    kind lack lambda large large-scale late lesson level limit limitation list literature little
    location long long-term lot low magnitude major majority manifestation manner manuscript marker
    maximum meaning means measure measurement mechanism median member method methodological
    methodology metric minimum minor modern modification motivation move mu multiple multitude name
    nature necessity need negative next normal note notion novelty nu number numerical objective
    observation obstacle occurrence odds offering old omega onset opinion opportunity option origin
    original originality outcome outline outlook overview paper paradigm part participant past
    patient people percentage percentile period person perspective phenomenon phi picture pitfall
    pivotal place plethora poor popularity portion position positive possibility potential pp
    practical practice practitioner precise predictor premise preparation presence presentation
    prevalence primary principle prior priority problem procedure profile progress project promise
    property proportion proposal prospect prospective protocol psi purpose qualitative quantitative
    quantity question range rapid rare rate ratio rationale reader real real-world realm reason
    recommendation reduction reference regard region relation relationship relative relevance
    reliability remark report representative research researcher respect respondent rest result
    retrospective review rho rise roadmap robust role scenario scheme scholar scientific scope score
    secondary section sense separate serious set setting setup severe severity shift short
    short-term shortcoming side sigma sign significance simple single site situation small solution
    sort special specific spite statistics status step strategy strength strong study subgroup
    subject subset subtype success suggestion suitability suite summary superiority survey
    systematic table target task technique tendency term theme theoretical theta thing today tool
    top topic total traditional trend trial true turn type understanding unit usage use usefulness
    utility utilization validity value variant variation varied variety version view viewpoint vol
    way weak weakness wealth whole wide width work xi zeta
    anti inter intra making multi non post pre sub
""")

GENERAL_WORDS = BROAD_WORDS | _FILLER

# Some abstracts repeat themselves in a second language, whose commonest words would pass for nouns.
FOREIGN_WORDS = _words("""
    au aux como con da dans das de del dem den der des di du ein eine el em en est et für het ist
    la las le les los mit na os para por pour que qui se sobre sur um uma un una und une van von
    zu
""")
