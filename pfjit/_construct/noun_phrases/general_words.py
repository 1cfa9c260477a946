"""The words that scholars of every field use, and that name no subject by themselves.

Nouns are listed in the singular and in American spelling.
"""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These judge, count or point, and are never part of a term.
QUALIFIERS = _words("""
    able above accurate actual additional adequate aforementioned apparent appropriate associated
    available best better bigger certain chosen clear combined comparable compared comprehensive
    considerable considered consistent corresponding crucial decreased decreasing described
    desired detailed developed different difficult distinct diverse dramatic due earlier easy
    efficient elevated emerging enhanced enormous entire examined excellent existing extensive
    fewer first following former fourth frequent further given good greater greatest growing
    higher highest huge identified important improved included increased increasing interesting
    investigated known larger largest last latest latter lesser likely limited lower lowest main
    marked measured moderate modest necessary new newer notable novel numerous observed obtained
    obvious ongoing overall particular possible powerful preliminary present presented previous
    prominent promising proposed published recent reduced related relevant reliable remaining
    remarkable reported respective responsible resulting satisfactory second selected several
    significant similar slight smaller so-called state-of-the-art striking stronger studied
    subsequent substantial successful such sufficient suggested suitable superior tested third
    typical unclear underlying unexpected unique unknown used useful usual valuable various vast
    well-known wider worse
""")

# Units, numbers and the notation of statistics, which are never part of a term either.
UNITS = _words("""
    cm dl ev fold g gev ghz h hr hrs hz iu kb kcal kda kev kg khz km kv l m mcg mev mg mhz microg
    microgram micrograms microm micromol min mins ml mm mmhg mmol mol mpa ms mug mum mv ng nm nmol
    pg pmol ppm s sec ug um wk wt yr μg μl μm μmol
    second seconds minute minutes hour hours day days week weeks month months year years decade
    decades percent cent
    zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
    sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety
    hundred hundreds thousand thousands million millions billion billions half twice
    ci sd sem iqr aor rr p-value p-values ie eg iv ip po sc vs
""")

# These may be part of a term, as in "immune system", but a term needs some other word too.
GENERAL_WORDS = _words("""
    ability absence abstract account accuracy achievement act action activity addition advance
    advancement advantage agreement aid aim alteration alternative amount analysis answer
    appearance applicability application approach area argument array article aspect assessment
    association assumption attempt attention author availability average background base baseline
    basis beginning benefit bias body breadth calculation candidate capability capacity case
    category cause century challenge chance change chapter characteristic characterization choice
    circumstance claim class collection combination comparison completion complexity component
    concept concern conclusion condition confidence conjunction connection consequence
    consideration consistency constraint construction content context contrary contrast
    contribution control core correlation count couple course creation criterion data date deal
    decline decrease definition degree demand demonstration dependence description design detail
    determinant determination development deviation difference difficulty dimension direction
    disadvantage discovery discussion distinction domain drawback duration effect effectiveness
    efficacy efficiency effort element emergence emphasis end enhancement era establishment
    estimate estimation evaluation event evidence examination example exception existence
    expectation experience experiment explanation exploration extension extent fact factor fashion
    feasibility feature field figure finding focus follow-up form formation formulation foundation
    fraction framework frequency function future gain gap goal group guideline hand hazard help
    hypothesis idea identification impact implementation implication importance improvement
    inability incidence inclusion increase index indication indicator individual influence
    information input insight instance intent interest interpretation interval introduction
    investigation involvement issue item key kind knowledge lack length lesson level light limit
    limitation line list literature location loss magnitude maintenance majority manner manuscript
    matter maximum mean meaning means measure measurement mechanism median member method
    methodology metric minimum mode model modeling modification name nature necessity need notion
    number objective observation occurrence odds onset opportunity option order origin outcome
    output overview pair paper paradigm parameter part participant pattern people percentage
    performance period person perspective phase phenomenon picture place point portion position
    possibility potential practice presence presentation principle problem procedure process
    profile progress project promise property proportion proposal purpose quality quantity
    question range rate ratio reason reduction reference regard region relation relationship
    relevance reliability report requirement research researcher respect respondent response rest
    result review rise risk role sample scale scenario scheme scholar scope score section sense
    series set setting shape side sign significance situation size solution sort source spite
    stage standard state statistics status step strategy strength structure study subgroup subject
    subset success suggestion suitability summary superiority support survey system table target
    task technique tendency term test testing theme theory thing time today tool topic total trend
    turn type understanding unit usage use usefulness utility utilization validation validity
    value variable variation variety version view viewpoint way weakness whole work world

    absolute advanced analytical basic big broad central classical close common comparative
    complete complex conceptual consecutive conventional critical current daily direct early
    effective empirical essential exact experimental few final full fundamental general great high
    independent initial large large-scale late little long long-term low major methodological
    minor modern multiple negative next normal numerical old open optimal original past poor
    positive practical precise primary prior prospective qualitative quantitative rapid rare real
    real-world relative retrospective robust scientific secondary separate serious severe short
    short-term simple single small special specific statistical strong systematic theoretical
    traditional true varied weak wide
""")

# Some abstracts repeat themselves in a second language, whose commonest words would pass for nouns.
FOREIGN_WORDS = _words("""
    au aux como con da dans das de del dem den der des di du ein eine el em en est et für het ist
    la las le les los mit na os para por pour que qui se sobre sur um uma un una und une van von
    zu
""")
