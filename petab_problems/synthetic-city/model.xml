<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model metaid="petabkit_age_structured" id="petabkit_age_structured" name="Age-structured transmission with hospital capacity" substanceUnits="item" timeUnits="day" extentUnits="item">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>This city is synthetic: its people, contacts, beds and deaths are made up.</p>
        <p>Transmission in 17 age bands, with limited ward and intensive care beds, immunity that wanes, and a reproduction number that steps every two weeks. Time is in days, and the day of the first death ends at time 56. Stages numbered 1 and 2 are the halves of one stay. The survivors&apos; hospital stages only count beds; the people in them are in R1 and R2 already.</p>
        <p>After squire (Walker et al., Science 2020; 369: 413), as used by McCabe et al., Sci Adv 2023; doi:10.1126/sciadv.adg7676.</p>
      </body>
    </notes>
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:vCard="http://www.w3.org/2001/vcard-rdf/3.0#" xmlns:vCard4="http://www.w3.org/2006/vcard/ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/" xmlns:bqmodel="http://biomodels.net/model-qualifiers/">
        <rdf:Description rdf:about="#petabkit_age_structured">
          <bqmodel:isDescribedBy>
            <rdf:Bag>
              <rdf:li rdf:resource="https://identifiers.org/doi:10.1126/sciadv.adg7676"/>
            </rdf:Bag>
          </bqmodel:isDescribedBy>
        </rdf:Description>
      </rdf:RDF>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="day">
        <listOfUnits>
          <unit kind="second" exponent="1" scale="0" multiplier="86400"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="per_day">
        <listOfUnits>
          <unit kind="second" exponent="-1" scale="0" multiplier="86400"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="people_per_day">
        <listOfUnits>
          <unit kind="second" exponent="-1" scale="0" multiplier="86400"/>
          <unit kind="item" exponent="1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="per_person">
        <listOfUnits>
          <unit kind="item" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="city" name="The city" size="1" units="dimensionless" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S_0" name="Susceptible, 0–4" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_0" name="Infectious, mild, 0–4" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_0" name="Latent (1), 0–4" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_0" name="Latent (2), 0–4" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_0" name="Infectious, will need a hospital (1), 0–4" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_0" name="Infectious, will need a hospital (2), 0–4" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_0" name="Immune (1), 0–4" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_0" name="Immune (2), 0–4" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_5" name="Susceptible, 5–9" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_5" name="Infectious, mild, 5–9" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_5" name="Latent (1), 5–9" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_5" name="Latent (2), 5–9" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_5" name="Infectious, will need a hospital (1), 5–9" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_5" name="Infectious, will need a hospital (2), 5–9" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_5" name="Immune (1), 5–9" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_5" name="Immune (2), 5–9" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_10" name="Susceptible, 10–14" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_10" name="Infectious, mild, 10–14" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_10" name="Latent (1), 10–14" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_10" name="Latent (2), 10–14" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_10" name="Infectious, will need a hospital (1), 10–14" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_10" name="Infectious, will need a hospital (2), 10–14" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_10" name="Immune (1), 10–14" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_10" name="Immune (2), 10–14" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_15" name="Susceptible, 15–19" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_15" name="Infectious, mild, 15–19" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_15" name="Latent (1), 15–19" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_15" name="Latent (2), 15–19" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_15" name="Infectious, will need a hospital (1), 15–19" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_15" name="Infectious, will need a hospital (2), 15–19" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_15" name="Immune (1), 15–19" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_15" name="Immune (2), 15–19" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_20" name="Susceptible, 20–24" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_20" name="Infectious, mild, 20–24" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_20" name="Latent (1), 20–24" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_20" name="Latent (2), 20–24" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_20" name="Infectious, will need a hospital (1), 20–24" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_20" name="Infectious, will need a hospital (2), 20–24" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_20" name="Immune (1), 20–24" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_20" name="Immune (2), 20–24" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_25" name="Susceptible, 25–29" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_25" name="Infectious, mild, 25–29" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_25" name="Latent (1), 25–29" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_25" name="Latent (2), 25–29" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_25" name="Infectious, will need a hospital (1), 25–29" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_25" name="Infectious, will need a hospital (2), 25–29" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_25" name="Immune (1), 25–29" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_25" name="Immune (2), 25–29" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_30" name="Susceptible, 30–34" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_30" name="Infectious, mild, 30–34" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_30" name="Latent (1), 30–34" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_30" name="Latent (2), 30–34" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_30" name="Infectious, will need a hospital (1), 30–34" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_30" name="Infectious, will need a hospital (2), 30–34" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_30" name="Immune (1), 30–34" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_30" name="Immune (2), 30–34" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_35" name="Susceptible, 35–39" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_35" name="Infectious, mild, 35–39" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_35" name="Latent (1), 35–39" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_35" name="Latent (2), 35–39" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_35" name="Infectious, will need a hospital (1), 35–39" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_35" name="Infectious, will need a hospital (2), 35–39" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_35" name="Immune (1), 35–39" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_35" name="Immune (2), 35–39" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_40" name="Susceptible, 40–44" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_40" name="Infectious, mild, 40–44" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_40" name="Latent (1), 40–44" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_40" name="Latent (2), 40–44" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_40" name="Infectious, will need a hospital (1), 40–44" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_40" name="Infectious, will need a hospital (2), 40–44" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_40" name="Immune (1), 40–44" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_40" name="Immune (2), 40–44" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_45" name="Susceptible, 45–49" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_45" name="Infectious, mild, 45–49" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_45" name="Latent (1), 45–49" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_45" name="Latent (2), 45–49" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_45" name="Infectious, will need a hospital (1), 45–49" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_45" name="Infectious, will need a hospital (2), 45–49" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_45" name="Immune (1), 45–49" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_45" name="Immune (2), 45–49" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_50" name="Susceptible, 50–54" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_50" name="Infectious, mild, 50–54" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_50" name="Latent (1), 50–54" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_50" name="Latent (2), 50–54" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_50" name="Infectious, will need a hospital (1), 50–54" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_50" name="Infectious, will need a hospital (2), 50–54" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_50" name="Immune (1), 50–54" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_50" name="Immune (2), 50–54" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_55" name="Susceptible, 55–59" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_55" name="Infectious, mild, 55–59" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_55" name="Latent (1), 55–59" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_55" name="Latent (2), 55–59" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_55" name="Infectious, will need a hospital (1), 55–59" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_55" name="Infectious, will need a hospital (2), 55–59" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_55" name="Immune (1), 55–59" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_55" name="Immune (2), 55–59" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_60" name="Susceptible, 60–64" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_60" name="Infectious, mild, 60–64" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_60" name="Latent (1), 60–64" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_60" name="Latent (2), 60–64" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_60" name="Infectious, will need a hospital (1), 60–64" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_60" name="Infectious, will need a hospital (2), 60–64" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_60" name="Immune (1), 60–64" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_60" name="Immune (2), 60–64" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_65" name="Susceptible, 65–69" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_65" name="Infectious, mild, 65–69" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_65" name="Latent (1), 65–69" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_65" name="Latent (2), 65–69" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_65" name="Infectious, will need a hospital (1), 65–69" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_65" name="Infectious, will need a hospital (2), 65–69" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_65" name="Immune (1), 65–69" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_65" name="Immune (2), 65–69" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_70" name="Susceptible, 70–74" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_70" name="Infectious, mild, 70–74" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_70" name="Latent (1), 70–74" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_70" name="Latent (2), 70–74" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_70" name="Infectious, will need a hospital (1), 70–74" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_70" name="Infectious, will need a hospital (2), 70–74" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_70" name="Immune (1), 70–74" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_70" name="Immune (2), 70–74" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_75" name="Susceptible, 75–79" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_75" name="Infectious, mild, 75–79" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_75" name="Latent (1), 75–79" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_75" name="Latent (2), 75–79" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_75" name="Infectious, will need a hospital (1), 75–79" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_75" name="Infectious, will need a hospital (2), 75–79" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_75" name="Immune (1), 75–79" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_75" name="Immune (2), 75–79" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_80" name="Susceptible, 80+" compartment="city" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="M_80" name="Infectious, mild, 80+" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E1_80" name="Latent (1), 80+" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E2_80" name="Latent (2), 80+" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C1_80" name="Infectious, will need a hospital (1), 80+" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C2_80" name="Infectious, will need a hospital (2), 80+" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1_80" name="Immune (1), 80+" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2_80" name="Immune (2), 80+" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="OL1" name="On a ward, will survive (1)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="OL2" name="On a ward, will survive (2)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="OD1" name="On a ward, will die (1)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="OD2" name="On a ward, will die (2)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="UD1" name="Refused a ward bed, will die (1)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="UD2" name="Refused a ward bed, will die (2)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="VL1" name="In intensive care, will survive (1)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="VL2" name="In intensive care, will survive (2)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="VD1" name="In intensive care, will die (1)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="VD2" name="In intensive care, will die (2)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="XD1" name="Refused intensive care, will die (1)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="XD2" name="Refused intensive care, will die (2)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="P1" name="On a ward after intensive care (1)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="P2" name="On a ward after intensive care (2)" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="infections" name="Infections so far, counted when latency ends" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="deaths" name="Deaths so far" compartment="city" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="start_day" name="Start of the epidemic, in days after the first death" value="-30" units="day" constant="true"/>
      <parameter id="R0" name="Basic reproduction number" value="3" units="dimensionless" constant="true"/>
      <parameter id="rho_1" name="Step 1 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_2" name="Step 2 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_3" name="Step 3 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_4" name="Step 4 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_5" name="Step 5 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_6" name="Step 6 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_7" name="Step 7 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_8" name="Step 8 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_9" name="Step 9 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_10" name="Step 10 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_11" name="Step 11 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_12" name="Step 12 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_13" name="Step 13 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_14" name="Step 14 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_15" name="Step 15 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_16" name="Step 16 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_17" name="Step 17 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_18" name="Step 18 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_19" name="Step 19 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_20" name="Step 20 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_21" name="Step 21 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_22" name="Step 22 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_23" name="Step 23 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_24" name="Step 24 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_25" name="Step 25 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_26" name="Step 26 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_27" name="Step 27 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_28" name="Step 28 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_29" name="Step 29 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_30" name="Step 30 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_31" name="Step 31 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="rho_32" name="Step 32 of R(t); a positive one lowers it" value="0" units="dimensionless" constant="true"/>
      <parameter id="first_step_day" name="First step of R(t), in days after the first death" value="-29" units="day" constant="true"/>
      <parameter id="contact_days" name="The reproduction number over the transmission rate" value="21.1259940246" units="day" constant="true"/>
      <parameter id="started" name="1 from the start on" units="dimensionless" constant="false"/>
      <parameter id="Rt" name="Reproduction number, were nobody immune" units="dimensionless" constant="false"/>
      <parameter id="transmission_rate" name="Transmission rate" units="per_day" constant="false"/>
      <parameter id="reporting_fraction" name="Share of deaths that are reported" value="0.5" units="dimensionless" constant="true"/>
      <parameter id="severity" name="Factor on the fatality of treated cases" value="1" units="dimensionless" constant="true"/>
      <parameter id="fatality_cap" name="Highest such fatality" value="1" units="dimensionless" constant="true"/>
      <parameter id="refused_ward_fatality" name="Fatality of a case refused a ward bed" value="0.6" units="dimensionless" constant="true"/>
      <parameter id="refused_icu_fatality" name="Fatality of a case refused intensive care" value="0.95" units="dimensionless" constant="true"/>
      <parameter id="M_days" name="Mean stay: infectious, mild" value="2.1" units="day" constant="true"/>
      <parameter id="M_rate" name="Rate of leaving it" units="per_day" constant="true"/>
      <parameter id="E_days" name="Mean stay: latent" value="4.6" units="day" constant="true"/>
      <parameter id="E_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="C_days" name="Mean stay: infectious, will need a hospital" value="4.5" units="day" constant="true"/>
      <parameter id="C_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="OL_days" name="Mean stay: on a ward, will survive" value="9" units="day" constant="true"/>
      <parameter id="OL_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="OD_days" name="Mean stay: on a ward, will die" value="9" units="day" constant="true"/>
      <parameter id="OD_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="UD_days" name="Mean stay: refused a ward bed, will die" value="4.5" units="day" constant="true"/>
      <parameter id="UD_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="VL_days" name="Mean stay: in intensive care, will survive" value="14.8" units="day" constant="true"/>
      <parameter id="VL_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="VD_days" name="Mean stay: in intensive care, will die" value="11.1" units="day" constant="true"/>
      <parameter id="VD_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="XD_days" name="Mean stay: refused intensive care, will die" value="1" units="day" constant="true"/>
      <parameter id="XD_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="P_days" name="Mean stay: on a ward after intensive care" value="3" units="day" constant="true"/>
      <parameter id="P_rate" name="Rate of leaving either half of it" units="per_day" constant="true"/>
      <parameter id="R_rate" name="Rate of leaving either half of immunity" value="0" units="per_day" constant="true"/>
      <parameter id="N_0" name="Population, 0–4" value="119038" units="item" constant="true"/>
      <parameter id="hospital_0" name="Share of infections that need a hospital, 0–4" value="0.000840764" units="dimensionless" constant="true"/>
      <parameter id="intensive_0" name="Share of those that need intensive care, 0–4" value="0.181354223" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_0" name="Fatality of treated cases, ward, 0–4" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_0" name="Fatality of treated cases, icu, 0–4" units="dimensionless" constant="true"/>
      <parameter id="mixing_0_0" name="Contacts of 0–4 with 0–4, over the number of those" value="2.85623078345e-05" units="per_person" constant="true"/>
      <parameter id="mixing_0_5" name="Contacts of 0–4 with 5–9, over the number of those" value="1.26578362218e-05" units="per_person" constant="true"/>
      <parameter id="mixing_0_10" name="Contacts of 0–4 with 10–14, over the number of those" value="3.85286771848e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_15" name="Contacts of 0–4 with 15–19, over the number of those" value="3.51942998767e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_20" name="Contacts of 0–4 with 20–24, over the number of those" value="4.64736171372e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_25" name="Contacts of 0–4 with 25–29, over the number of those" value="8.91364948043e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_30" name="Contacts of 0–4 with 30–34, over the number of those" value="1.26934459907e-05" units="per_person" constant="true"/>
      <parameter id="mixing_0_35" name="Contacts of 0–4 with 35–39, over the number of those" value="9.39064503658e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_40" name="Contacts of 0–4 with 40–44, over the number of those" value="5.16287634068e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_45" name="Contacts of 0–4 with 45–49, over the number of those" value="4.12403769795e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_50" name="Contacts of 0–4 with 50–54, over the number of those" value="4.20648193658e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_55" name="Contacts of 0–4 with 55–59, over the number of those" value="4.43036961839e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_60" name="Contacts of 0–4 with 60–64, over the number of those" value="4.71209559393e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_65" name="Contacts of 0–4 with 65–69, over the number of those" value="5.03016282589e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_70" name="Contacts of 0–4 with 70–74, over the number of those" value="5.4107742136e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_75" name="Contacts of 0–4 with 75–79, over the number of those" value="5.868758914e-06" units="per_person" constant="true"/>
      <parameter id="mixing_0_80" name="Contacts of 0–4 with 80+, over the number of those" value="6.43449391662e-06" units="per_person" constant="true"/>
      <parameter id="I_0" name="Infectious, 0–4" units="item" constant="false"/>
      <parameter id="force_0" name="Force of infection, 0–4" units="per_day" constant="false"/>
      <parameter id="dying_0" name="Fatality of hospital cases, 0–4" units="dimensionless" constant="false"/>
      <parameter id="N_5" name="Population, 5–9" value="117577" units="item" constant="true"/>
      <parameter id="hospital_5" name="Share of infections that need a hospital, 5–9" value="0.001182411" units="dimensionless" constant="true"/>
      <parameter id="intensive_5" name="Share of those that need intensive care, 5–9" value="0.181354223" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_5" name="Fatality of treated cases, ward, 5–9" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_5" name="Fatality of treated cases, icu, 5–9" units="dimensionless" constant="true"/>
      <parameter id="mixing_5_0" name="Contacts of 5–9 with 0–4, over the number of those" value="1.26578362218e-05" units="per_person" constant="true"/>
      <parameter id="mixing_5_5" name="Contacts of 5–9 with 5–9, over the number of those" value="2.86790783912e-05" units="per_person" constant="true"/>
      <parameter id="mixing_5_10" name="Contacts of 5–9 with 10–14, over the number of those" value="1.27614186182e-05" units="per_person" constant="true"/>
      <parameter id="mixing_5_15" name="Contacts of 5–9 with 15–19, over the number of those" value="3.90768725824e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_20" name="Contacts of 5–9 with 20–24, over the number of those" value="3.58250662606e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_25" name="Contacts of 5–9 with 25–29, over the number of those" value="4.74588450861e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_30" name="Contacts of 5–9 with 30–34, over the number of those" value="9.14412558227e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_35" name="Contacts of 5–9 with 35–39, over the number of those" value="1.30862461807e-05" units="per_person" constant="true"/>
      <parameter id="mixing_5_40" name="Contacts of 5–9 with 40–44, over the number of those" value="9.73293842197e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_45" name="Contacts of 5–9 with 45–49, over the number of those" value="5.38651997855e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_50" name="Contacts of 5–9 with 50–54, over the number of those" value="4.33356071336e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_55" name="Contacts of 5–9 with 55–59, over the number of those" value="4.43848921949e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_60" name="Contacts of 5–9 with 60–64, over the number of those" value="4.72021519502e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_65" name="Contacts of 5–9 with 65–69, over the number of those" value="5.03828242699e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_70" name="Contacts of 5–9 with 70–74, over the number of those" value="5.4188938147e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_75" name="Contacts of 5–9 with 75–79, over the number of those" value="5.8768785151e-06" units="per_person" constant="true"/>
      <parameter id="mixing_5_80" name="Contacts of 5–9 with 80+, over the number of those" value="6.44261351771e-06" units="per_person" constant="true"/>
      <parameter id="I_5" name="Infectious, 5–9" units="item" constant="false"/>
      <parameter id="force_5" name="Force of infection, 5–9" units="per_day" constant="false"/>
      <parameter id="dying_5" name="Fatality of hospital cases, 5–9" units="dimensionless" constant="false"/>
      <parameter id="N_10" name="Population, 10–14" value="113302" units="item" constant="true"/>
      <parameter id="hospital_10" name="Share of infections that need a hospital, 10–14" value="0.001662887" units="dimensionless" constant="true"/>
      <parameter id="intensive_10" name="Share of those that need intensive care, 10–14" value="0.181354223" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_10" name="Fatality of treated cases, ward, 10–14" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_10" name="Fatality of treated cases, icu, 10–14" units="dimensionless" constant="true"/>
      <parameter id="mixing_10_0" name="Contacts of 10–14 with 0–4, over the number of those" value="3.85286771848e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_5" name="Contacts of 10–14 with 5–9, over the number of those" value="1.27614186182e-05" units="per_person" constant="true"/>
      <parameter id="mixing_10_10" name="Contacts of 10–14 with 10–14, over the number of those" value="2.90286137932e-05" units="per_person" constant="true"/>
      <parameter id="mixing_10_15" name="Contacts of 10–14 with 15–19, over the number of those" value="1.29736528801e-05" units="per_person" constant="true"/>
      <parameter id="mixing_10_20" name="Contacts of 10–14 with 20–24, over the number of those" value="3.98365759665e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_25" name="Contacts of 10–14 with 25–29, over the number of those" value="3.67225204605e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_30" name="Contacts of 10–14 with 30–34, over the number of those" value="4.89319764518e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_35" name="Contacts of 10–14 with 35–39, over the number of those" value="9.45915043589e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_40" name="Contacts of 10–14 with 40–44, over the number of those" value="1.36115248147e-05" units="per_person" constant="true"/>
      <parameter id="mixing_10_45" name="Contacts of 10–14 with 45–49, over the number of those" value="1.01783165815e-05" units="per_person" constant="true"/>
      <parameter id="mixing_10_50" name="Contacts of 10–14 with 50–54, over the number of those" value="5.66401186039e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_55" name="Contacts of 10–14 with 55–59, over the number of those" value="4.58143809605e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_60" name="Contacts of 10–14 with 60–64, over the number of those" value="4.73978494355e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_65" name="Contacts of 10–14 with 65–69, over the number of those" value="5.05785217551e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_70" name="Contacts of 10–14 with 70–74, over the number of those" value="5.43846356322e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_75" name="Contacts of 10–14 with 75–79, over the number of those" value="5.89644826362e-06" units="per_person" constant="true"/>
      <parameter id="mixing_10_80" name="Contacts of 10–14 with 80+, over the number of those" value="6.46218326624e-06" units="per_person" constant="true"/>
      <parameter id="I_10" name="Infectious, 10–14" units="item" constant="false"/>
      <parameter id="force_10" name="Force of infection, 10–14" units="per_day" constant="false"/>
      <parameter id="dying_10" name="Fatality of hospital cases, 10–14" units="dimensionless" constant="false"/>
      <parameter id="N_15" name="Population, 15–19" value="106520" units="item" constant="true"/>
      <parameter id="hospital_15" name="Share of infections that need a hospital, 15–19" value="0.002338607" units="dimensionless" constant="true"/>
      <parameter id="intensive_15" name="Share of those that need intensive care, 15–19" value="0.137454906" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_15" name="Fatality of treated cases, ward, 15–19" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_15" name="Fatality of treated cases, icu, 15–19" units="dimensionless" constant="true"/>
      <parameter id="mixing_15_0" name="Contacts of 15–19 with 0–4, over the number of those" value="3.51942998767e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_5" name="Contacts of 15–19 with 5–9, over the number of those" value="3.90768725824e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_10" name="Contacts of 15–19 with 10–14, over the number of those" value="1.29736528801e-05" units="per_person" constant="true"/>
      <parameter id="mixing_15_15" name="Contacts of 15–19 with 15–19, over the number of those" value="2.96282388284e-05" units="per_person" constant="true"/>
      <parameter id="mixing_15_20" name="Contacts of 15–19 with 20–24, over the number of those" value="1.32927115297e-05" units="per_person" constant="true"/>
      <parameter id="mixing_15_25" name="Contacts of 15–19 with 25–29, over the number of those" value="4.1015937266e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_30" name="Contacts of 15–19 with 30–34, over the number of those" value="3.79767615289e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_35" name="Contacts of 15–19 with 35–39, over the number of those" value="5.07871113052e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_40" name="Contacts of 15–19 with 40–44, over the number of those" value="9.87306431437e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_45" name="Contacts of 15–19 with 45–49, over the number of those" value="1.42885671877e-05" units="per_person" constant="true"/>
      <parameter id="mixing_15_50" name="Contacts of 15–19 with 50–54, over the number of those" value="1.07361093244e-05" units="per_person" constant="true"/>
      <parameter id="mixing_15_55" name="Contacts of 15–19 with 55–59, over the number of those" value="6.01858278941e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_60" name="Contacts of 15–19 with 60–64, over the number of those" value="4.89960672788e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_65" name="Contacts of 15–19 with 65–69, over the number of those" value="5.09617802849e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_70" name="Contacts of 15–19 with 70–74, over the number of those" value="5.47209546201e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_75" name="Contacts of 15–19 with 75–79, over the number of those" value="5.93008016241e-06" units="per_person" constant="true"/>
      <parameter id="mixing_15_80" name="Contacts of 15–19 with 80+, over the number of those" value="6.49581516503e-06" units="per_person" constant="true"/>
      <parameter id="I_15" name="Infectious, 15–19" units="item" constant="false"/>
      <parameter id="force_15" name="Force of infection, 15–19" units="per_day" constant="false"/>
      <parameter id="dying_15" name="Fatality of hospital cases, 15–19" units="dimensionless" constant="false"/>
      <parameter id="N_20" name="Population, 20–24" value="97701" units="item" constant="true"/>
      <parameter id="hospital_20" name="Share of infections that need a hospital, 20–24" value="0.003288907" units="dimensionless" constant="true"/>
      <parameter id="intensive_20" name="Share of those that need intensive care, 20–24" value="0.121938236" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_20" name="Fatality of treated cases, ward, 20–24" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_20" name="Fatality of treated cases, icu, 20–24" units="dimensionless" constant="true"/>
      <parameter id="mixing_20_0" name="Contacts of 20–24 with 0–4, over the number of those" value="4.64736171372e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_5" name="Contacts of 20–24 with 5–9, over the number of those" value="3.58250662606e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_10" name="Contacts of 20–24 with 10–14, over the number of those" value="3.98365759665e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_15" name="Contacts of 20–24 with 15–19, over the number of those" value="1.32927115297e-05" units="per_person" constant="true"/>
      <parameter id="mixing_20_20" name="Contacts of 20–24 with 20–24, over the number of those" value="3.04909878097e-05" units="per_person" constant="true"/>
      <parameter id="mixing_20_25" name="Contacts of 20–24 with 25–29, over the number of those" value="1.37343582468e-05" units="per_person" constant="true"/>
      <parameter id="mixing_20_30" name="Contacts of 20–24 with 30–34, over the number of those" value="4.25615982516e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_35" name="Contacts of 20–24 with 35–39, over the number of those" value="3.95490634511e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_40" name="Contacts of 20–24 with 40–44, over the number of those" value="5.31587490986e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_45" name="Contacts of 20–24 with 45–49, over the number of those" value="1.03938410284e-05" units="per_person" constant="true"/>
      <parameter id="mixing_20_50" name="Contacts of 20–24 with 50–54, over the number of those" value="1.51287923125e-05" units="per_person" constant="true"/>
      <parameter id="mixing_20_55" name="Contacts of 20–24 with 55–59, over the number of those" value="1.14361289526e-05" units="per_person" constant="true"/>
      <parameter id="mixing_20_60" name="Contacts of 20–24 with 60–64, over the number of those" value="6.45107730334e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_65" name="Contacts of 20–24 with 65–69, over the number of those" value="5.29389880167e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_70" name="Contacts of 20–24 with 70–74, over the number of those" value="5.52693532356e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_75" name="Contacts of 20–24 with 75–79, over the number of those" value="5.97980236907e-06" units="per_person" constant="true"/>
      <parameter id="mixing_20_80" name="Contacts of 20–24 with 80+, over the number of those" value="6.54553737169e-06" units="per_person" constant="true"/>
      <parameter id="I_20" name="Infectious, 20–24" units="item" constant="false"/>
      <parameter id="force_20" name="Force of infection, 20–24" units="per_day" constant="false"/>
      <parameter id="dying_20" name="Fatality of hospital cases, 20–24" units="dimensionless" constant="false"/>
      <parameter id="N_25" name="Population, 25–29" value="87427" units="item" constant="true"/>
      <parameter id="hospital_25" name="Share of infections that need a hospital, 25–29" value="0.004625365" units="dimensionless" constant="true"/>
      <parameter id="intensive_25" name="Share of those that need intensive care, 25–29" value="0.122775613" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_25" name="Fatality of treated cases, ward, 25–29" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_25" name="Fatality of treated cases, icu, 25–29" units="dimensionless" constant="true"/>
      <parameter id="mixing_25_0" name="Contacts of 25–29 with 0–4, over the number of those" value="8.91364948043e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_5" name="Contacts of 25–29 with 5–9, over the number of those" value="4.74588450861e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_10" name="Contacts of 25–29 with 10–14, over the number of those" value="3.67225204605e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_15" name="Contacts of 25–29 with 15–19, over the number of those" value="4.1015937266e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_20" name="Contacts of 25–29 with 20–24, over the number of those" value="1.37343582468e-05" units="per_person" constant="true"/>
      <parameter id="mixing_25_25" name="Contacts of 25–29 with 25–29, over the number of those" value="3.16263854416e-05" units="per_person" constant="true"/>
      <parameter id="mixing_25_30" name="Contacts of 25–29 with 30–34, over the number of those" value="1.43117994907e-05" units="per_person" constant="true"/>
      <parameter id="mixing_25_35" name="Contacts of 25–29 with 35–39, over the number of those" value="4.45422486872e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_40" name="Contacts of 25–29 with 40–44, over the number of those" value="4.15587818508e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_45" name="Contacts of 25–29 with 45–49, over the number of those" value="5.61621509637e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_50" name="Contacts of 25–29 with 50–54, over the number of those" value="1.10358638311e-05" units="per_person" constant="true"/>
      <parameter id="mixing_25_55" name="Contacts of 25–29 with 55–59, over the number of those" value="1.61491790296e-05" units="per_person" constant="true"/>
      <parameter id="mixing_25_60" name="Contacts of 25–29 with 60–64, over the number of those" value="1.22886594445e-05" units="per_person" constant="true"/>
      <parameter id="mixing_25_65" name="Contacts of 25–29 with 65–69, over the number of those" value="6.95449257445e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_70" name="Contacts of 25–29 with 70–74, over the number of those" value="5.73525005388e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_75" name="Contacts of 25–29 with 75–79, over the number of those" value="6.05303575468e-06" units="per_person" constant="true"/>
      <parameter id="mixing_25_80" name="Contacts of 25–29 with 80+, over the number of those" value="6.61305170026e-06" units="per_person" constant="true"/>
      <parameter id="I_25" name="Infectious, 25–29" units="item" constant="false"/>
      <parameter id="force_25" name="Force of infection, 25–29" units="per_day" constant="false"/>
      <parameter id="dying_25" name="Fatality of hospital cases, 25–29" units="dimensionless" constant="false"/>
      <parameter id="N_30" name="Population, 30–34" value="76325" units="item" constant="true"/>
      <parameter id="hospital_30" name="Share of infections that need a hospital, 30–34" value="0.006504897" units="dimensionless" constant="true"/>
      <parameter id="intensive_30" name="Share of those that need intensive care, 30–34" value="0.136057441" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_30" name="Fatality of treated cases, ward, 30–34" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_30" name="Fatality of treated cases, icu, 30–34" units="dimensionless" constant="true"/>
      <parameter id="mixing_30_0" name="Contacts of 30–34 with 0–4, over the number of those" value="1.26934459907e-05" units="per_person" constant="true"/>
      <parameter id="mixing_30_5" name="Contacts of 30–34 with 5–9, over the number of those" value="9.14412558227e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_10" name="Contacts of 30–34 with 10–14, over the number of those" value="4.89319764518e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_15" name="Contacts of 30–34 with 15–19, over the number of those" value="3.79767615289e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_20" name="Contacts of 30–34 with 20–24, over the number of those" value="4.25615982516e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_25" name="Contacts of 30–34 with 25–29, over the number of those" value="1.43117994907e-05" units="per_person" constant="true"/>
      <parameter id="mixing_30_30" name="Contacts of 30–34 with 30–34, over the number of those" value="3.30822142155e-05" units="per_person" constant="true"/>
      <parameter id="mixing_30_35" name="Contacts of 30–34 with 35–39, over the number of those" value="1.50318278749e-05" units="per_person" constant="true"/>
      <parameter id="mixing_30_40" name="Contacts of 30–34 with 40–44, over the number of those" value="4.69487012233e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_45" name="Contacts of 30–34 with 45–49, over the number of those" value="4.4137014737e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_50" name="Contacts of 30–34 with 50–54, over the number of those" value="5.9853572876e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_55" name="Contacts of 30–34 with 55–59, over the number of those" value="1.18224556073e-05" units="per_person" constant="true"/>
      <parameter id="mixing_30_60" name="Contacts of 30–34 with 60–64, over the number of those" value="1.73999781549e-05" units="per_person" constant="true"/>
      <parameter id="mixing_30_65" name="Contacts of 30–34 with 65–69, over the number of those" value="1.33259239272e-05" units="per_person" constant="true"/>
      <parameter id="mixing_30_70" name="Contacts of 30–34 with 70–74, over the number of those" value="7.61293832879e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_75" name="Contacts of 30–34 with 75–79, over the number of those" value="6.32177475508e-06" units="per_person" constant="true"/>
      <parameter id="mixing_30_80" name="Contacts of 30–34 with 80+, over the number of those" value="6.69998541353e-06" units="per_person" constant="true"/>
      <parameter id="I_30" name="Infectious, 30–34" units="item" constant="false"/>
      <parameter id="force_30" name="Force of infection, 30–34" units="per_day" constant="false"/>
      <parameter id="dying_30" name="Fatality of hospital cases, 30–34" units="dimensionless" constant="false"/>
      <parameter id="N_35" name="Population, 35–39" value="65008" units="item" constant="true"/>
      <parameter id="hospital_35" name="Share of infections that need a hospital, 35–39" value="0.009148183" units="dimensionless" constant="true"/>
      <parameter id="intensive_35" name="Share of those that need intensive care, 35–39" value="0.160922182" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_35" name="Fatality of treated cases, ward, 35–39" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_35" name="Fatality of treated cases, icu, 35–39" units="dimensionless" constant="true"/>
      <parameter id="mixing_35_0" name="Contacts of 35–39 with 0–4, over the number of those" value="9.39064503658e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_5" name="Contacts of 35–39 with 5–9, over the number of those" value="1.30862461807e-05" units="per_person" constant="true"/>
      <parameter id="mixing_35_10" name="Contacts of 35–39 with 10–14, over the number of those" value="9.45915043589e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_15" name="Contacts of 35–39 with 15–19, over the number of those" value="5.07871113052e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_20" name="Contacts of 35–39 with 20–24, over the number of those" value="3.95490634511e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_25" name="Contacts of 35–39 with 25–29, over the number of those" value="4.45422486872e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_30" name="Contacts of 35–39 with 30–34, over the number of those" value="1.50318278749e-05" units="per_person" constant="true"/>
      <parameter id="mixing_35_35" name="Contacts of 35–39 with 35–39, over the number of those" value="3.48880137829e-05" units="per_person" constant="true"/>
      <parameter id="mixing_35_40" name="Contacts of 35–39 with 40–44, over the number of those" value="1.59154051935e-05" units="per_person" constant="true"/>
      <parameter id="mixing_35_45" name="Contacts of 35–39 with 45–49, over the number of those" value="4.99847701496e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_50" name="Contacts of 35–39 with 50–54, over the number of those" value="4.70596043241e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_55" name="Contacts of 35–39 with 55–59, over the number of those" value="6.43150345805e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_60" name="Contacts of 35–39 with 60–64, over the number of those" value="1.27656550007e-05" units="per_person" constant="true"/>
      <parameter id="mixing_35_65" name="Contacts of 35–39 with 65–69, over the number of those" value="1.88919066527e-05" units="per_person" constant="true"/>
      <parameter id="mixing_35_70" name="Contacts of 35–39 with 70–74, over the number of those" value="1.45583343275e-05" units="per_person" constant="true"/>
      <parameter id="mixing_35_75" name="Contacts of 35–39 with 75–79, over the number of those" value="8.35316625764e-06" units="per_person" constant="true"/>
      <parameter id="mixing_35_80" name="Contacts of 35–39 with 80+, over the number of those" value="7.05988934972e-06" units="per_person" constant="true"/>
      <parameter id="I_35" name="Infectious, 35–39" units="item" constant="false"/>
      <parameter id="force_35" name="Force of infection, 35–39" units="per_day" constant="false"/>
      <parameter id="dying_35" name="Fatality of hospital cases, 35–39" units="dimensionless" constant="false"/>
      <parameter id="N_40" name="Population, 40–44" value="54018" units="item" constant="true"/>
      <parameter id="hospital_40" name="Share of infections that need a hospital, 40–44" value="0.012865577" units="dimensionless" constant="true"/>
      <parameter id="intensive_40" name="Share of those that need intensive care, 40–44" value="0.196987378" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_40" name="Fatality of treated cases, ward, 40–44" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_40" name="Fatality of treated cases, icu, 40–44" units="dimensionless" constant="true"/>
      <parameter id="mixing_40_0" name="Contacts of 40–44 with 0–4, over the number of those" value="5.16287634068e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_5" name="Contacts of 40–44 with 5–9, over the number of those" value="9.73293842197e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_10" name="Contacts of 40–44 with 10–14, over the number of those" value="1.36115248147e-05" units="per_person" constant="true"/>
      <parameter id="mixing_40_15" name="Contacts of 40–44 with 15–19, over the number of those" value="9.87306431437e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_20" name="Contacts of 40–44 with 20–24, over the number of those" value="5.31587490986e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_25" name="Contacts of 40–44 with 25–29, over the number of those" value="4.15587818508e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_30" name="Contacts of 40–44 with 30–34, over the number of those" value="4.69487012233e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_35" name="Contacts of 40–44 with 35–39, over the number of those" value="1.59154051935e-05" units="per_person" constant="true"/>
      <parameter id="mixing_40_40" name="Contacts of 40–44 with 40–44, over the number of those" value="3.70802325151e-05" units="per_person" constant="true"/>
      <parameter id="mixing_40_45" name="Contacts of 40–44 with 45–49, over the number of those" value="1.69925301493e-05" units="per_person" constant="true"/>
      <parameter id="mixing_40_50" name="Contacts of 40–44 with 50–54, over the number of those" value="5.3534711117e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_55" name="Contacts of 40–44 with 55–59, over the number of those" value="5.06506423508e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_60" name="Contacts of 40–44 with 60–64, over the number of those" value="6.9665919303e-06" units="per_person" constant="true"/>
      <parameter id="mixing_40_65" name="Contacts of 40–44 with 65–69, over the number of those" value="1.39147367669e-05" units="per_person" constant="true"/>
      <parameter id="mixing_40_70" name="Contacts of 40–44 with 70–74, over the number of those" value="2.07171896821e-05" units="per_person" constant="true"/>
      <parameter id="mixing_40_75" name="Contacts of 40–44 with 75–79, over the number of those" value="1.60955858774e-05" units="per_person" constant="true"/>
      <parameter id="mixing_40_80" name="Contacts of 40–44 with 80+, over the number of those" value="9.35388811231e-06" units="per_person" constant="true"/>
      <parameter id="I_40" name="Infectious, 40–44" units="item" constant="false"/>
      <parameter id="force_40" name="Force of infection, 40–44" units="per_day" constant="false"/>
      <parameter id="dying_40" name="Fatality of hospital cases, 40–44" units="dimensionless" constant="false"/>
      <parameter id="N_45" name="Population, 45–49" value="43792" units="item" constant="true"/>
      <parameter id="hospital_45" name="Share of infections that need a hospital, 45–49" value="0.018093546" units="dimensionless" constant="true"/>
      <parameter id="intensive_45" name="Share of those that need intensive care, 45–49" value="0.242011054" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_45" name="Fatality of treated cases, ward, 45–49" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_45" name="Fatality of treated cases, icu, 45–49" units="dimensionless" constant="true"/>
      <parameter id="mixing_45_0" name="Contacts of 45–49 with 0–4, over the number of those" value="4.12403769795e-06" units="per_person" constant="true"/>
      <parameter id="mixing_45_5" name="Contacts of 45–49 with 5–9, over the number of those" value="5.38651997855e-06" units="per_person" constant="true"/>
      <parameter id="mixing_45_10" name="Contacts of 45–49 with 10–14, over the number of those" value="1.01783165815e-05" units="per_person" constant="true"/>
      <parameter id="mixing_45_15" name="Contacts of 45–49 with 15–19, over the number of those" value="1.42885671877e-05" units="per_person" constant="true"/>
      <parameter id="mixing_45_20" name="Contacts of 45–49 with 20–24, over the number of those" value="1.03938410284e-05" units="per_person" constant="true"/>
      <parameter id="mixing_45_25" name="Contacts of 45–49 with 25–29, over the number of those" value="5.61621509637e-06" units="per_person" constant="true"/>
      <parameter id="mixing_45_30" name="Contacts of 45–49 with 30–34, over the number of those" value="4.4137014737e-06" units="per_person" constant="true"/>
      <parameter id="mixing_45_35" name="Contacts of 45–49 with 35–39, over the number of those" value="4.99847701496e-06" units="per_person" constant="true"/>
      <parameter id="mixing_45_40" name="Contacts of 45–49 with 40–44, over the number of those" value="1.69925301493e-05" units="per_person" constant="true"/>
      <parameter id="mixing_45_45" name="Contacts of 45–49 with 45–49, over the number of those" value="3.97561198392e-05" units="per_person" constant="true"/>
      <parameter id="mixing_45_50" name="Contacts of 45–49 with 50–54, over the number of those" value="1.82906217451e-05" units="per_person" constant="true"/>
      <parameter id="mixing_45_55" name="Contacts of 45–49 with 55–59, over the number of those" value="5.78471859318e-06" units="per_person" constant="true"/>
      <parameter id="mixing_45_60" name="Contacts of 45–49 with 60–64, over the number of those" value="5.51563204868e-06" units="per_person" constant="true"/>
      <parameter id="mixing_45_65" name="Contacts of 45–49 with 65–69, over the number of those" value="7.59512804439e-06" units="per_person" constant="true"/>
      <parameter id="mixing_45_70" name="Contacts of 45–49 with 70–74, over the number of those" value="1.52775004731e-05" units="per_person" constant="true"/>
      <parameter id="mixing_45_75" name="Contacts of 45–49 with 75–79, over the number of those" value="2.29141662393e-05" units="per_person" constant="true"/>
      <parameter id="mixing_45_80" name="Contacts of 45–49 with 80+, over the number of those" value="1.78650139516e-05" units="per_person" constant="true"/>
      <parameter id="I_45" name="Infectious, 45–49" units="item" constant="false"/>
      <parameter id="force_45" name="Force of infection, 45–49" units="per_day" constant="false"/>
      <parameter id="dying_45" name="Fatality of hospital cases, 45–49" units="dimensionless" constant="false"/>
      <parameter id="N_50" name="Population, 50–54" value="34635" units="item" constant="true"/>
      <parameter id="hospital_50" name="Share of infections that need a hospital, 50–54" value="0.025445917" units="dimensionless" constant="true"/>
      <parameter id="intensive_50" name="Share of those that need intensive care, 50–54" value="0.289368845" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_50" name="Fatality of treated cases, ward, 50–54" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_50" name="Fatality of treated cases, icu, 50–54" units="dimensionless" constant="true"/>
      <parameter id="mixing_50_0" name="Contacts of 50–54 with 0–4, over the number of those" value="4.20648193658e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_5" name="Contacts of 50–54 with 5–9, over the number of those" value="4.33356071336e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_10" name="Contacts of 50–54 with 10–14, over the number of those" value="5.66401186039e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_15" name="Contacts of 50–54 with 15–19, over the number of those" value="1.07361093244e-05" units="per_person" constant="true"/>
      <parameter id="mixing_50_20" name="Contacts of 50–54 with 20–24, over the number of those" value="1.51287923125e-05" units="per_person" constant="true"/>
      <parameter id="mixing_50_25" name="Contacts of 50–54 with 25–29, over the number of those" value="1.10358638311e-05" units="per_person" constant="true"/>
      <parameter id="mixing_50_30" name="Contacts of 50–54 with 30–34, over the number of those" value="5.9853572876e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_35" name="Contacts of 50–54 with 35–39, over the number of those" value="4.70596043241e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_40" name="Contacts of 50–54 with 40–44, over the number of those" value="5.3534711117e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_45" name="Contacts of 50–54 with 45–49, over the number of those" value="1.82906217451e-05" units="per_person" constant="true"/>
      <parameter id="mixing_50_50" name="Contacts of 50–54 with 50–54, over the number of those" value="4.29623213512e-05" units="per_person" constant="true"/>
      <parameter id="mixing_50_55" name="Contacts of 50–54 with 55–59, over the number of those" value="1.984517951e-05" units="per_person" constant="true"/>
      <parameter id="mixing_50_60" name="Contacts of 50–54 with 60–64, over the number of those" value="6.30241043128e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_65" name="Contacts of 50–54 with 65–69, over the number of those" value="6.05007054385e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_70" name="Contacts of 50–54 with 70–74, over the number of those" value="8.383752544e-06" units="per_person" constant="true"/>
      <parameter id="mixing_50_75" name="Contacts of 50–54 with 75–79, over the number of those" value="1.69586308874e-05" units="per_person" constant="true"/>
      <parameter id="mixing_50_80" name="Contacts of 50–54 with 80+, over the number of those" value="2.55887324617e-05" units="per_person" constant="true"/>
      <parameter id="I_50" name="Infectious, 50–54" units="item" constant="false"/>
      <parameter id="force_50" name="Force of infection, 50–54" units="per_day" constant="false"/>
      <parameter id="dying_50" name="Fatality of hospital cases, 50–54" units="dimensionless" constant="false"/>
      <parameter id="N_55" name="Population, 55–59" value="26725" units="item" constant="true"/>
      <parameter id="hospital_55" name="Share of infections that need a hospital, 55–59" value="0.035785947" units="dimensionless" constant="true"/>
      <parameter id="intensive_55" name="Share of those that need intensive care, 55–59" value="0.326537862" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_55" name="Fatality of treated cases, ward, 55–59" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_55" name="Fatality of treated cases, icu, 55–59" units="dimensionless" constant="true"/>
      <parameter id="mixing_55_0" name="Contacts of 55–59 with 0–4, over the number of those" value="4.43036961839e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_5" name="Contacts of 55–59 with 5–9, over the number of those" value="4.43848921949e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_10" name="Contacts of 55–59 with 10–14, over the number of those" value="4.58143809605e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_15" name="Contacts of 55–59 with 15–19, over the number of those" value="6.01858278941e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_20" name="Contacts of 55–59 with 20–24, over the number of those" value="1.14361289526e-05" units="per_person" constant="true"/>
      <parameter id="mixing_55_25" name="Contacts of 55–59 with 25–29, over the number of those" value="1.61491790296e-05" units="per_person" constant="true"/>
      <parameter id="mixing_55_30" name="Contacts of 55–59 with 30–34, over the number of those" value="1.18224556073e-05" units="per_person" constant="true"/>
      <parameter id="mixing_55_35" name="Contacts of 55–59 with 35–39, over the number of those" value="6.43150345805e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_40" name="Contacts of 55–59 with 40–44, over the number of those" value="5.06506423508e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_45" name="Contacts of 55–59 with 45–49, over the number of those" value="5.78471859318e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_50" name="Contacts of 55–59 with 50–54, over the number of those" value="1.984517951e-05" units="per_person" constant="true"/>
      <parameter id="mixing_55_55" name="Contacts of 55–59 with 55–59, over the number of those" value="4.68101028999e-05" units="per_person" constant="true"/>
      <parameter id="mixing_55_60" name="Contacts of 55–59 with 60–64, over the number of those" value="2.17035411983e-05" units="per_person" constant="true"/>
      <parameter id="mixing_55_65" name="Contacts of 55–59 with 65–69, over the number of those" value="6.94818361432e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_70" name="Contacts of 55–59 with 70–74, over the number of those" value="6.65015516092e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_75" name="Contacts of 55–59 with 75–79, over the number of those" value="9.29303791653e-06" units="per_person" constant="true"/>
      <parameter id="mixing_55_80" name="Contacts of 55–59 with 80+, over the number of those" value="1.89073018758e-05" units="per_person" constant="true"/>
      <parameter id="I_55" name="Infectious, 55–59" units="item" constant="false"/>
      <parameter id="force_55" name="Force of infection, 55–59" units="per_day" constant="false"/>
      <parameter id="dying_55" name="Fatality of hospital cases, 55–59" units="dimensionless" constant="false"/>
      <parameter id="N_60" name="Population, 60–64" value="20119" units="item" constant="true"/>
      <parameter id="hospital_60" name="Share of infections that need a hospital, 60–64" value="0.050327683" units="dimensionless" constant="true"/>
      <parameter id="intensive_60" name="Share of those that need intensive care, 60–64" value="0.337229819" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_60" name="Fatality of treated cases, ward, 60–64" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_60" name="Fatality of treated cases, icu, 60–64" units="dimensionless" constant="true"/>
      <parameter id="mixing_60_0" name="Contacts of 60–64 with 0–4, over the number of those" value="4.71209559393e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_5" name="Contacts of 60–64 with 5–9, over the number of those" value="4.72021519502e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_10" name="Contacts of 60–64 with 10–14, over the number of those" value="4.73978494355e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_15" name="Contacts of 60–64 with 15–19, over the number of those" value="4.89960672788e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_20" name="Contacts of 60–64 with 20–24, over the number of those" value="6.45107730334e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_25" name="Contacts of 60–64 with 25–29, over the number of those" value="1.22886594445e-05" units="per_person" constant="true"/>
      <parameter id="mixing_60_30" name="Contacts of 60–64 with 30–34, over the number of those" value="1.73999781549e-05" units="per_person" constant="true"/>
      <parameter id="mixing_60_35" name="Contacts of 60–64 with 35–39, over the number of those" value="1.27656550007e-05" units="per_person" constant="true"/>
      <parameter id="mixing_60_40" name="Contacts of 60–64 with 40–44, over the number of those" value="6.9665919303e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_45" name="Contacts of 60–64 with 45–49, over the number of those" value="5.51563204868e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_50" name="Contacts of 60–64 with 50–54, over the number of those" value="6.30241043128e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_55" name="Contacts of 60–64 with 55–59, over the number of those" value="2.17035411983e-05" units="per_person" constant="true"/>
      <parameter id="mixing_60_60" name="Contacts of 60–64 with 60–64, over the number of those" value="5.13942044833e-05" units="per_person" constant="true"/>
      <parameter id="mixing_60_65" name="Contacts of 60–64 with 65–69, over the number of those" value="2.39454038401e-05" units="per_person" constant="true"/>
      <parameter id="mixing_60_70" name="Contacts of 60–64 with 70–74, over the number of those" value="7.67968836274e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_75" name="Contacts of 60–64 with 75–79, over the number of those" value="7.43025626357e-06" units="per_person" constant="true"/>
      <parameter id="mixing_60_80" name="Contacts of 60–64 with 80+, over the number of those" value="1.04890905058e-05" units="per_person" constant="true"/>
      <parameter id="I_60" name="Infectious, 60–64" units="item" constant="false"/>
      <parameter id="force_60" name="Force of infection, 60–64" units="per_day" constant="false"/>
      <parameter id="dying_60" name="Fatality of hospital cases, 60–64" units="dimensionless" constant="false"/>
      <parameter id="N_65" name="Population, 65–69" value="14776" units="item" constant="true"/>
      <parameter id="hospital_65" name="Share of infections that need a hospital, 65–69" value="0.0707785" units="dimensionless" constant="true"/>
      <parameter id="intensive_65" name="Share of those that need intensive care, 65–69" value="0.309082553" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_65" name="Fatality of treated cases, ward, 65–69" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_65" name="Fatality of treated cases, icu, 65–69" units="dimensionless" constant="true"/>
      <parameter id="mixing_65_0" name="Contacts of 65–69 with 0–4, over the number of those" value="5.03016282589e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_5" name="Contacts of 65–69 with 5–9, over the number of those" value="5.03828242699e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_10" name="Contacts of 65–69 with 10–14, over the number of those" value="5.05785217551e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_15" name="Contacts of 65–69 with 15–19, over the number of those" value="5.09617802849e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_20" name="Contacts of 65–69 with 20–24, over the number of those" value="5.29389880167e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_25" name="Contacts of 65–69 with 25–29, over the number of those" value="6.95449257445e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_30" name="Contacts of 65–69 with 30–34, over the number of those" value="1.33259239272e-05" units="per_person" constant="true"/>
      <parameter id="mixing_65_35" name="Contacts of 65–69 with 35–39, over the number of those" value="1.88919066527e-05" units="per_person" constant="true"/>
      <parameter id="mixing_65_40" name="Contacts of 65–69 with 40–44, over the number of those" value="1.39147367669e-05" units="per_person" constant="true"/>
      <parameter id="mixing_65_45" name="Contacts of 65–69 with 45–49, over the number of those" value="7.59512804439e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_50" name="Contacts of 65–69 with 50–54, over the number of those" value="6.05007054385e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_55" name="Contacts of 65–69 with 55–59, over the number of those" value="6.94818361432e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_60" name="Contacts of 65–69 with 60–64, over the number of those" value="2.39454038401e-05" units="per_person" constant="true"/>
      <parameter id="mixing_65_65" name="Contacts of 65–69 with 65–69, over the number of those" value="5.69166215485e-05" units="per_person" constant="true"/>
      <parameter id="mixing_65_70" name="Contacts of 65–69 with 70–74, over the number of those" value="2.66605154542e-05" units="per_person" constant="true"/>
      <parameter id="mixing_65_75" name="Contacts of 65–69 with 75–79, over the number of those" value="8.62041737435e-06" units="per_person" constant="true"/>
      <parameter id="mixing_65_80" name="Contacts of 65–69 with 80+, over the number of those" value="8.40399946116e-06" units="per_person" constant="true"/>
      <parameter id="I_65" name="Infectious, 65–69" units="item" constant="false"/>
      <parameter id="force_65" name="Force of infection, 65–69" units="per_day" constant="false"/>
      <parameter id="dying_65" name="Fatality of hospital cases, 65–69" units="dimensionless" constant="false"/>
      <parameter id="N_70" name="Population, 70–74" value="10588" units="item" constant="true"/>
      <parameter id="hospital_70" name="Share of infections that need a hospital, 70–74" value="0.099539573" units="dimensionless" constant="true"/>
      <parameter id="intensive_70" name="Share of those that need intensive care, 70–74" value="0.243794865" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_70" name="Fatality of treated cases, ward, 70–74" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_70" name="Fatality of treated cases, icu, 70–74" units="dimensionless" constant="true"/>
      <parameter id="mixing_70_0" name="Contacts of 70–74 with 0–4, over the number of those" value="5.4107742136e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_5" name="Contacts of 70–74 with 5–9, over the number of those" value="5.4188938147e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_10" name="Contacts of 70–74 with 10–14, over the number of those" value="5.43846356322e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_15" name="Contacts of 70–74 with 15–19, over the number of those" value="5.47209546201e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_20" name="Contacts of 70–74 with 20–24, over the number of those" value="5.52693532356e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_25" name="Contacts of 70–74 with 25–29, over the number of those" value="5.73525005388e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_30" name="Contacts of 70–74 with 30–34, over the number of those" value="7.61293832879e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_35" name="Contacts of 70–74 with 35–39, over the number of those" value="1.45583343275e-05" units="per_person" constant="true"/>
      <parameter id="mixing_70_40" name="Contacts of 70–74 with 40–44, over the number of those" value="2.07171896821e-05" units="per_person" constant="true"/>
      <parameter id="mixing_70_45" name="Contacts of 70–74 with 45–49, over the number of those" value="1.52775004731e-05" units="per_person" constant="true"/>
      <parameter id="mixing_70_50" name="Contacts of 70–74 with 50–54, over the number of those" value="8.383752544e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_55" name="Contacts of 70–74 with 55–59, over the number of those" value="6.65015516092e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_60" name="Contacts of 70–74 with 60–64, over the number of those" value="7.67968836274e-06" units="per_person" constant="true"/>
      <parameter id="mixing_70_65" name="Contacts of 70–74 with 65–69, over the number of those" value="2.66605154542e-05" units="per_person" constant="true"/>
      <parameter id="mixing_70_70" name="Contacts of 70–74 with 70–74, over the number of those" value="6.35625236116e-05" units="per_person" constant="true"/>
      <parameter id="mixing_70_75" name="Contacts of 70–74 with 75–79, over the number of those" value="2.98812094487e-05" units="per_person" constant="true"/>
      <parameter id="mixing_70_80" name="Contacts of 70–74 with 80+, over the number of those" value="9.69779650677e-06" units="per_person" constant="true"/>
      <parameter id="I_70" name="Infectious, 70–74" units="item" constant="false"/>
      <parameter id="force_70" name="Force of infection, 70–74" units="per_day" constant="false"/>
      <parameter id="dying_70" name="Fatality of hospital cases, 70–74" units="dimensionless" constant="false"/>
      <parameter id="N_75" name="Population, 75–79" value="7401" units="item" constant="true"/>
      <parameter id="hospital_75" name="Share of infections that need a hospital, 75–79" value="0.1399878" units="dimensionless" constant="true"/>
      <parameter id="intensive_75" name="Share of those that need intensive care, 75–79" value="0.160480254" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_75" name="Fatality of treated cases, ward, 75–79" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_75" name="Fatality of treated cases, icu, 75–79" units="dimensionless" constant="true"/>
      <parameter id="mixing_75_0" name="Contacts of 75–79 with 0–4, over the number of those" value="5.868758914e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_5" name="Contacts of 75–79 with 5–9, over the number of those" value="5.8768785151e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_10" name="Contacts of 75–79 with 10–14, over the number of those" value="5.89644826362e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_15" name="Contacts of 75–79 with 15–19, over the number of those" value="5.93008016241e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_20" name="Contacts of 75–79 with 20–24, over the number of those" value="5.97980236907e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_25" name="Contacts of 75–79 with 25–29, over the number of those" value="6.05303575468e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_30" name="Contacts of 75–79 with 30–34, over the number of those" value="6.32177475508e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_35" name="Contacts of 75–79 with 35–39, over the number of those" value="8.35316625764e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_40" name="Contacts of 75–79 with 40–44, over the number of those" value="1.60955858774e-05" units="per_person" constant="true"/>
      <parameter id="mixing_75_45" name="Contacts of 75–79 with 45–49, over the number of those" value="2.29141662393e-05" units="per_person" constant="true"/>
      <parameter id="mixing_75_50" name="Contacts of 75–79 with 50–54, over the number of those" value="1.69586308874e-05" units="per_person" constant="true"/>
      <parameter id="mixing_75_55" name="Contacts of 75–79 with 55–59, over the number of those" value="9.29303791653e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_60" name="Contacts of 75–79 with 60–64, over the number of those" value="7.43025626357e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_65" name="Contacts of 75–79 with 65–69, over the number of those" value="8.62041737435e-06" units="per_person" constant="true"/>
      <parameter id="mixing_75_70" name="Contacts of 75–79 with 70–74, over the number of those" value="2.98812094487e-05" units="per_person" constant="true"/>
      <parameter id="mixing_75_75" name="Contacts of 75–79 with 75–79, over the number of those" value="7.16119443318e-05" units="per_person" constant="true"/>
      <parameter id="mixing_75_80" name="Contacts of 75–79 with 80+, over the number of those" value="3.3736566738e-05" units="per_person" constant="true"/>
      <parameter id="I_75" name="Infectious, 75–79" units="item" constant="false"/>
      <parameter id="force_75" name="Force of infection, 75–79" units="per_day" constant="false"/>
      <parameter id="dying_75" name="Fatality of hospital cases, 75–79" units="dimensionless" constant="false"/>
      <parameter id="N_80" name="Population, 80+" value="5048" units="item" constant="true"/>
      <parameter id="hospital_80" name="Share of infections that need a hospital, 80+" value="0.233470395" units="dimensionless" constant="true"/>
      <parameter id="intensive_80" name="Share of those that need intensive care, 80+" value="0.057084366" units="dimensionless" constant="true"/>
      <parameter id="ward_fatality_80" name="Fatality of treated cases, ward, 80+" units="dimensionless" constant="true"/>
      <parameter id="icu_fatality_80" name="Fatality of treated cases, icu, 80+" units="dimensionless" constant="true"/>
      <parameter id="mixing_80_0" name="Contacts of 80+ with 0–4, over the number of those" value="6.43449391662e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_5" name="Contacts of 80+ with 5–9, over the number of those" value="6.44261351771e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_10" name="Contacts of 80+ with 10–14, over the number of those" value="6.46218326624e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_15" name="Contacts of 80+ with 15–19, over the number of those" value="6.49581516503e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_20" name="Contacts of 80+ with 20–24, over the number of those" value="6.54553737169e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_25" name="Contacts of 80+ with 25–29, over the number of those" value="6.61305170026e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_30" name="Contacts of 80+ with 30–34, over the number of those" value="6.69998541353e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_35" name="Contacts of 80+ with 35–39, over the number of those" value="7.05988934972e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_40" name="Contacts of 80+ with 40–44, over the number of those" value="9.35388811231e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_45" name="Contacts of 80+ with 45–49, over the number of those" value="1.78650139516e-05" units="per_person" constant="true"/>
      <parameter id="mixing_80_50" name="Contacts of 80+ with 50–54, over the number of those" value="2.55887324617e-05" units="per_person" constant="true"/>
      <parameter id="mixing_80_55" name="Contacts of 80+ with 55–59, over the number of those" value="1.89073018758e-05" units="per_person" constant="true"/>
      <parameter id="mixing_80_60" name="Contacts of 80+ with 60–64, over the number of those" value="1.04890905058e-05" units="per_person" constant="true"/>
      <parameter id="mixing_80_65" name="Contacts of 80+ with 65–69, over the number of those" value="8.40399946116e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_70" name="Contacts of 80+ with 70–74, over the number of those" value="9.69779650677e-06" units="per_person" constant="true"/>
      <parameter id="mixing_80_75" name="Contacts of 80+ with 75–79, over the number of those" value="3.3736566738e-05" units="per_person" constant="true"/>
      <parameter id="mixing_80_80" name="Contacts of 80+ with 80+, over the number of those" value="8.12202852615e-05" units="per_person" constant="true"/>
      <parameter id="I_80" name="Infectious, 80+" units="item" constant="false"/>
      <parameter id="force_80" name="Force of infection, 80+" units="per_day" constant="false"/>
      <parameter id="dying_80" name="Fatality of hospital cases, 80+" units="dimensionless" constant="false"/>
      <parameter id="ward_beds" name="Beds, ward" value="1500" units="item" constant="true"/>
      <parameter id="ward_demand" name="New cases, ward" units="people_per_day" constant="false"/>
      <parameter id="ward_fatal_demand" name="Fatal ones, ward" units="people_per_day" constant="false"/>
      <parameter id="ward_occupied" name="Beds in use, ward" units="item" constant="false"/>
      <parameter id="ward_free" name="Beds that are free within a day, ward" units="people_per_day" constant="false"/>
      <parameter id="ward_admitted" name="Share of new cases that get a bed, ward" units="dimensionless" constant="false"/>
      <parameter id="icu_beds" name="Beds, icu" value="40" units="item" constant="true"/>
      <parameter id="icu_demand" name="New cases, icu" units="people_per_day" constant="false"/>
      <parameter id="icu_fatal_demand" name="Fatal ones, icu" units="people_per_day" constant="false"/>
      <parameter id="icu_occupied" name="Beds in use, icu" units="item" constant="false"/>
      <parameter id="icu_free" name="Beds that are free within a day, icu" units="people_per_day" constant="false"/>
      <parameter id="icu_admitted" name="Share of new cases that get a bed, icu" units="dimensionless" constant="false"/>
      <parameter id="susceptible" name="Susceptible" units="item" constant="false"/>
      <parameter id="death_rate" name="Deaths a day" units="people_per_day" constant="false"/>
      <parameter id="week_0" name="Memory of the last week&apos;s deaths" value="0" units="item" constant="false"/>
      <parameter id="week_1" name="Memory of the last week&apos;s deaths" value="0" units="item" constant="false"/>
      <parameter id="week_2" name="Memory of the last week&apos;s deaths" value="0" units="item" constant="false"/>
      <parameter id="week_3" name="Memory of the last week&apos;s deaths" value="0" units="item" constant="false"/>
      <parameter id="weekly_deaths" name="Deaths in the last seven days" units="item" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="M_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 1 </cn>
            <ci> M_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="E_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> E_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="C_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> C_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="OL_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> OL_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="OD_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> OD_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="UD_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> UD_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="VL_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> VL_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="VD_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> VD_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="XD_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> XD_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="P_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
            <ci> P_days </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.012553468 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.226668959 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_0 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_5">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.013979635 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_5">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.252420241 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_5">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_5 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_10">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.015567823 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_10">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.281097009 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_10">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_10 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_15">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.016454101 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_15">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.413005389 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_15">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_15 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_20">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.017999605 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_20">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.518451493 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_20">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_20 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_25">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.020063626 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_25">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.573413613 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_25">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_25 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_30">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.022686491 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_30">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.576222065 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_30">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_30 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_35">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.026012496 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_35">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.54253573 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_35">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <minus/>
            <ci> N_35 </ci>
            <cn sbml:units="item"> 1.25 </cn>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="E1_35">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <cn sbml:units="item"> 1.25 </cn>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_40">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.030268714 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_40">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.493557696 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_40">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <minus/>
            <ci> N_40 </ci>
            <cn sbml:units="item"> 1.25 </cn>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="E1_40">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <cn sbml:units="item"> 1.25 </cn>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_45">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.035709645 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_45">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.447376527 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_45">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <minus/>
            <ci> N_45 </ci>
            <cn sbml:units="item"> 1.25 </cn>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="E1_45">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <cn sbml:units="item"> 1.25 </cn>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_50">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.042416637 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_50">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.416666608 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_50">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <minus/>
            <ci> N_50 </ci>
            <cn sbml:units="item"> 1.25 </cn>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="E1_50">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <cn sbml:units="item"> 1.25 </cn>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_55">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.049842448 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_55">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.411186639 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_55">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_55 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_60">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.056400332 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_60">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.443382594 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_60">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_60 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_65">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.060249095 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_65">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.538718871 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_65">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_65 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_70">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.122602446 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_70">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.570434076 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_70">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_70 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_75">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.184472303 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_75">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.643352843 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_75">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_75 </ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="ward_fatality_80">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.340529746 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="icu_fatality_80">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <min/>
            <apply>
              <times/>
              <ci> severity </ci>
              <cn sbml:units="dimensionless"> 0.992620047 </cn>
            </apply>
            <ci> fatality_cap </ci>
          </apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="S_80">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> N_80 </ci>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="started">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <piecewise>
            <piece>
              <cn sbml:units="dimensionless" type="integer"> 1 </cn>
              <apply>
                <geq/>
                <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                <apply>
                  <plus/>
                  <ci> start_day </ci>
                  <cn sbml:units="day" type="integer"> 56 </cn>
                </apply>
              </apply>
            </piece>
            <otherwise>
              <cn sbml:units="dimensionless" type="integer"> 0 </cn>
            </otherwise>
          </piecewise>
        </math>
      </assignmentRule>
      <assignmentRule variable="Rt">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <apply>
              <times/>
              <cn sbml:units="dimensionless" type="integer"> 2 </cn>
              <ci> R0 </ci>
            </apply>
            <apply>
              <plus/>
              <cn sbml:units="dimensionless" type="integer"> 1 </cn>
              <apply>
                <exp/>
                <apply>
                  <plus/>
                  <piecewise>
                    <piece>
                      <ci> rho_1 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 56 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_2 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 70 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_3 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 84 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_4 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 98 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_5 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 112 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_6 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 126 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_7 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 140 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_8 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 154 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_9 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 168 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_10 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 182 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_11 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 196 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_12 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 210 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_13 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 224 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_14 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 238 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_15 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 252 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_16 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 266 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_17 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 280 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_18 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 294 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_19 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 308 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_20 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 322 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_21 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 336 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_22 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 350 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_23 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 364 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_24 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 378 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_25 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 392 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_26 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 406 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_27 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 420 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_28 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 434 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_29 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 448 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_30 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 462 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_31 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 476 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                  <piecewise>
                    <piece>
                      <ci> rho_32 </ci>
                      <apply>
                        <geq/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <apply>
                          <plus/>
                          <ci> first_step_day </ci>
                          <cn sbml:units="day" type="integer"> 490 </cn>
                        </apply>
                      </apply>
                    </piece>
                    <otherwise>
                      <cn sbml:units="dimensionless" type="integer"> 0 </cn>
                    </otherwise>
                  </piecewise>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="transmission_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide/>
            <ci> Rt </ci>
            <ci> contact_days </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_0 </ci>
            <ci> C1_0 </ci>
            <ci> C2_0 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_0_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_0_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_0 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_0 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_0 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_0 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_5">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_5 </ci>
            <ci> C1_5 </ci>
            <ci> C2_5 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_5">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_5_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_5_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_5">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_5 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_5 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_5 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_5 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_10">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_10 </ci>
            <ci> C1_10 </ci>
            <ci> C2_10 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_10">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_10_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_10_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_10">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_10 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_10 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_10 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_10 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_15">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_15 </ci>
            <ci> C1_15 </ci>
            <ci> C2_15 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_15">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_15_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_15_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_15">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_15 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_15 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_15 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_15 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_20">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_20 </ci>
            <ci> C1_20 </ci>
            <ci> C2_20 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_20">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_20_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_20_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_20">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_20 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_20 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_20 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_20 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_25">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_25 </ci>
            <ci> C1_25 </ci>
            <ci> C2_25 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_25">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_25_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_25_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_25">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_25 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_25 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_25 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_25 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_30">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_30 </ci>
            <ci> C1_30 </ci>
            <ci> C2_30 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_30">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_30_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_30_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_30">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_30 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_30 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_30 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_30 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_35">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_35 </ci>
            <ci> C1_35 </ci>
            <ci> C2_35 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_35">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_35_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_35_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_35">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_35 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_35 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_35 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_35 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_40">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_40 </ci>
            <ci> C1_40 </ci>
            <ci> C2_40 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_40">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_40_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_40_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_40">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_40 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_40 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_40 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_40 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_45">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_45 </ci>
            <ci> C1_45 </ci>
            <ci> C2_45 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_45">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_45_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_45_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_45">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_45 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_45 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_45 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_45 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_50">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_50 </ci>
            <ci> C1_50 </ci>
            <ci> C2_50 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_50">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_50_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_50_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_50">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_50 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_50 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_50 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_50 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_55">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_55 </ci>
            <ci> C1_55 </ci>
            <ci> C2_55 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_55">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_55_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_55_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_55">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_55 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_55 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_55 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_55 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_60">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_60 </ci>
            <ci> C1_60 </ci>
            <ci> C2_60 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_60">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_60_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_60_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_60">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_60 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_60 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_60 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_60 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_65">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_65 </ci>
            <ci> C1_65 </ci>
            <ci> C2_65 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_65">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_65_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_65_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_65">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_65 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_65 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_65 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_65 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_70">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_70 </ci>
            <ci> C1_70 </ci>
            <ci> C2_70 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_70">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_70_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_70_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_70">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_70 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_70 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_70 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_70 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_75">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_75 </ci>
            <ci> C1_75 </ci>
            <ci> C2_75 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_75">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_75_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_75_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_75">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_75 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_75 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_75 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_75 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="I_80">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> M_80 </ci>
            <ci> C1_80 </ci>
            <ci> C2_80 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="force_80">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> transmission_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> mixing_80_0 </ci>
                <ci> I_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_5 </ci>
                <ci> I_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_10 </ci>
                <ci> I_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_15 </ci>
                <ci> I_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_20 </ci>
                <ci> I_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_25 </ci>
                <ci> I_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_30 </ci>
                <ci> I_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_35 </ci>
                <ci> I_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_40 </ci>
                <ci> I_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_45 </ci>
                <ci> I_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_50 </ci>
                <ci> I_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_55 </ci>
                <ci> I_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_60 </ci>
                <ci> I_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_65 </ci>
                <ci> I_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_70 </ci>
                <ci> I_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_75 </ci>
                <ci> I_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> mixing_80_80 </ci>
                <ci> I_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="dying_80">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> intensive_80 </ci>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> icu_admitted </ci>
                  <ci> icu_fatality_80 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> icu_admitted </ci>
                  </apply>
                  <ci> refused_icu_fatality </ci>
                </apply>
              </apply>
            </apply>
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> intensive_80 </ci>
              </apply>
              <apply>
                <plus/>
                <apply>
                  <times/>
                  <ci> ward_admitted </ci>
                  <ci> ward_fatality_80 </ci>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                    <ci> ward_admitted </ci>
                  </apply>
                  <ci> refused_ward_fatality </ci>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="ward_demand">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <times/>
            <ci> C_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_0 </ci>
                </apply>
                <ci> C2_0 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_5 </ci>
                </apply>
                <ci> C2_5 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_10 </ci>
                </apply>
                <ci> C2_10 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_15 </ci>
                </apply>
                <ci> C2_15 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_20 </ci>
                </apply>
                <ci> C2_20 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_25 </ci>
                </apply>
                <ci> C2_25 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_30 </ci>
                </apply>
                <ci> C2_30 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_35 </ci>
                </apply>
                <ci> C2_35 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_40 </ci>
                </apply>
                <ci> C2_40 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_45 </ci>
                </apply>
                <ci> C2_45 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_50 </ci>
                </apply>
                <ci> C2_50 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_55 </ci>
                </apply>
                <ci> C2_55 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_60 </ci>
                </apply>
                <ci> C2_60 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_65 </ci>
                </apply>
                <ci> C2_65 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_70 </ci>
                </apply>
                <ci> C2_70 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_75 </ci>
                </apply>
                <ci> C2_75 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_80 </ci>
                </apply>
                <ci> C2_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="ward_fatal_demand">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <times/>
            <ci> C_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_0 </ci>
                </apply>
                <ci> ward_fatality_0 </ci>
                <ci> C2_0 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_5 </ci>
                </apply>
                <ci> ward_fatality_5 </ci>
                <ci> C2_5 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_10 </ci>
                </apply>
                <ci> ward_fatality_10 </ci>
                <ci> C2_10 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_15 </ci>
                </apply>
                <ci> ward_fatality_15 </ci>
                <ci> C2_15 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_20 </ci>
                </apply>
                <ci> ward_fatality_20 </ci>
                <ci> C2_20 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_25 </ci>
                </apply>
                <ci> ward_fatality_25 </ci>
                <ci> C2_25 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_30 </ci>
                </apply>
                <ci> ward_fatality_30 </ci>
                <ci> C2_30 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_35 </ci>
                </apply>
                <ci> ward_fatality_35 </ci>
                <ci> C2_35 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_40 </ci>
                </apply>
                <ci> ward_fatality_40 </ci>
                <ci> C2_40 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_45 </ci>
                </apply>
                <ci> ward_fatality_45 </ci>
                <ci> C2_45 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_50 </ci>
                </apply>
                <ci> ward_fatality_50 </ci>
                <ci> C2_50 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_55 </ci>
                </apply>
                <ci> ward_fatality_55 </ci>
                <ci> C2_55 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_60 </ci>
                </apply>
                <ci> ward_fatality_60 </ci>
                <ci> C2_60 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_65 </ci>
                </apply>
                <ci> ward_fatality_65 </ci>
                <ci> C2_65 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_70 </ci>
                </apply>
                <ci> ward_fatality_70 </ci>
                <ci> C2_70 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_75 </ci>
                </apply>
                <ci> ward_fatality_75 </ci>
                <ci> C2_75 </ci>
              </apply>
              <apply>
                <times/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> intensive_80 </ci>
                </apply>
                <ci> ward_fatality_80 </ci>
                <ci> C2_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="ward_occupied">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> OL1 </ci>
            <ci> OL2 </ci>
            <ci> OD1 </ci>
            <ci> OD2 </ci>
            <ci> P1 </ci>
            <ci> P2 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="ward_free">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <minus/>
            <apply>
              <plus/>
              <apply>
                <divide/>
                <apply>
                  <minus/>
                  <ci> ward_beds </ci>
                  <ci> ward_occupied </ci>
                </apply>
                <cn sbml:units="day" type="integer"> 1 </cn>
              </apply>
              <apply>
                <times/>
                <ci> OL_rate </ci>
                <ci> OL2 </ci>
              </apply>
              <apply>
                <times/>
                <ci> OD_rate </ci>
                <ci> OD2 </ci>
              </apply>
              <apply>
                <times/>
                <ci> P_rate </ci>
                <ci> P2 </ci>
              </apply>
            </apply>
            <apply>
              <times/>
              <ci> VL_rate </ci>
              <ci> VL2 </ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="ward_admitted">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <times/>
            <cn sbml:units="dimensionless"> 0.5 </cn>
            <apply>
              <plus/>
              <cn sbml:units="dimensionless" type="integer"> 1 </cn>
              <apply>
                <divide/>
                <apply>
                  <minus/>
                  <apply>
                    <times/>
                    <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                    <ci> ward_free </ci>
                  </apply>
                  <ci> ward_demand </ci>
                </apply>
                <apply>
                  <plus/>
                  <apply>
                    <root/>
                    <degree>
                      <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                    </degree>
                    <apply>
                      <plus/>
                      <apply>
                        <power/>
                        <ci> ward_free </ci>
                        <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                      </apply>
                      <apply>
                        <power/>
                        <cn sbml:units="people_per_day"> 0.1 </cn>
                        <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <apply>
                    <root/>
                    <degree>
                      <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                    </degree>
                    <apply>
                      <plus/>
                      <apply>
                        <power/>
                        <apply>
                          <minus/>
                          <ci> ward_free </ci>
                          <ci> ward_demand </ci>
                        </apply>
                        <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                      </apply>
                      <apply>
                        <power/>
                        <cn sbml:units="people_per_day"> 0.1 </cn>
                        <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                      </apply>
                    </apply>
                  </apply>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="icu_demand">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> C_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> intensive_0 </ci>
                <ci> C2_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_5 </ci>
                <ci> C2_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_10 </ci>
                <ci> C2_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_15 </ci>
                <ci> C2_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_20 </ci>
                <ci> C2_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_25 </ci>
                <ci> C2_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_30 </ci>
                <ci> C2_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_35 </ci>
                <ci> C2_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_40 </ci>
                <ci> C2_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_45 </ci>
                <ci> C2_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_50 </ci>
                <ci> C2_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_55 </ci>
                <ci> C2_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_60 </ci>
                <ci> C2_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_65 </ci>
                <ci> C2_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_70 </ci>
                <ci> C2_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_75 </ci>
                <ci> C2_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_80 </ci>
                <ci> C2_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="icu_fatal_demand">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> C_rate </ci>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> intensive_0 </ci>
                <ci> icu_fatality_0 </ci>
                <ci> C2_0 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_5 </ci>
                <ci> icu_fatality_5 </ci>
                <ci> C2_5 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_10 </ci>
                <ci> icu_fatality_10 </ci>
                <ci> C2_10 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_15 </ci>
                <ci> icu_fatality_15 </ci>
                <ci> C2_15 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_20 </ci>
                <ci> icu_fatality_20 </ci>
                <ci> C2_20 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_25 </ci>
                <ci> icu_fatality_25 </ci>
                <ci> C2_25 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_30 </ci>
                <ci> icu_fatality_30 </ci>
                <ci> C2_30 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_35 </ci>
                <ci> icu_fatality_35 </ci>
                <ci> C2_35 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_40 </ci>
                <ci> icu_fatality_40 </ci>
                <ci> C2_40 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_45 </ci>
                <ci> icu_fatality_45 </ci>
                <ci> C2_45 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_50 </ci>
                <ci> icu_fatality_50 </ci>
                <ci> C2_50 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_55 </ci>
                <ci> icu_fatality_55 </ci>
                <ci> C2_55 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_60 </ci>
                <ci> icu_fatality_60 </ci>
                <ci> C2_60 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_65 </ci>
                <ci> icu_fatality_65 </ci>
                <ci> C2_65 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_70 </ci>
                <ci> icu_fatality_70 </ci>
                <ci> C2_70 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_75 </ci>
                <ci> icu_fatality_75 </ci>
                <ci> C2_75 </ci>
              </apply>
              <apply>
                <times/>
                <ci> intensive_80 </ci>
                <ci> icu_fatality_80 </ci>
                <ci> C2_80 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="icu_occupied">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> VL1 </ci>
            <ci> VL2 </ci>
            <ci> VD1 </ci>
            <ci> VD2 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="icu_free">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <apply>
              <divide/>
              <apply>
                <minus/>
                <ci> icu_beds </ci>
                <ci> icu_occupied </ci>
              </apply>
              <cn sbml:units="day" type="integer"> 1 </cn>
            </apply>
            <apply>
              <times/>
              <ci> VL_rate </ci>
              <ci> VL2 </ci>
            </apply>
            <apply>
              <times/>
              <ci> VD_rate </ci>
              <ci> VD2 </ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="icu_admitted">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <times/>
            <cn sbml:units="dimensionless"> 0.5 </cn>
            <apply>
              <plus/>
              <cn sbml:units="dimensionless" type="integer"> 1 </cn>
              <apply>
                <divide/>
                <apply>
                  <minus/>
                  <apply>
                    <times/>
                    <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                    <ci> icu_free </ci>
                  </apply>
                  <ci> icu_demand </ci>
                </apply>
                <apply>
                  <plus/>
                  <apply>
                    <root/>
                    <degree>
                      <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                    </degree>
                    <apply>
                      <plus/>
                      <apply>
                        <power/>
                        <ci> icu_free </ci>
                        <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                      </apply>
                      <apply>
                        <power/>
                        <cn sbml:units="people_per_day"> 0.1 </cn>
                        <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <apply>
                    <root/>
                    <degree>
                      <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                    </degree>
                    <apply>
                      <plus/>
                      <apply>
                        <power/>
                        <apply>
                          <minus/>
                          <ci> icu_free </ci>
                          <ci> icu_demand </ci>
                        </apply>
                        <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                      </apply>
                      <apply>
                        <power/>
                        <cn sbml:units="people_per_day"> 0.1 </cn>
                        <cn sbml:units="dimensionless" type="integer"> 2 </cn>
                      </apply>
                    </apply>
                  </apply>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="susceptible">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> S_0 </ci>
            <ci> S_5 </ci>
            <ci> S_10 </ci>
            <ci> S_15 </ci>
            <ci> S_20 </ci>
            <ci> S_25 </ci>
            <ci> S_30 </ci>
            <ci> S_35 </ci>
            <ci> S_40 </ci>
            <ci> S_45 </ci>
            <ci> S_50 </ci>
            <ci> S_55 </ci>
            <ci> S_60 </ci>
            <ci> S_65 </ci>
            <ci> S_70 </ci>
            <ci> S_75 </ci>
            <ci> S_80 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="death_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> OD_rate </ci>
              <ci> OD2 </ci>
            </apply>
            <apply>
              <times/>
              <ci> UD_rate </ci>
              <ci> UD2 </ci>
            </apply>
            <apply>
              <times/>
              <ci> VD_rate </ci>
              <ci> VD2 </ci>
            </apply>
            <apply>
              <times/>
              <ci> XD_rate </ci>
              <ci> XD2 </ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <rateRule variable="week_0">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <apply>
              <times/>
              <cn sbml:units="dimensionless" type="integer"> 10 </cn>
              <ci> week_1 </ci>
            </apply>
            <cn sbml:units="day" type="integer"> 7 </cn>
          </apply>
        </math>
      </rateRule>
      <rateRule variable="week_1">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <apply>
              <times/>
              <cn sbml:units="dimensionless" type="integer"> 10 </cn>
              <ci> week_2 </ci>
            </apply>
            <cn sbml:units="day" type="integer"> 7 </cn>
          </apply>
        </math>
      </rateRule>
      <rateRule variable="week_2">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <apply>
              <times/>
              <cn sbml:units="dimensionless" type="integer"> 10 </cn>
              <ci> week_3 </ci>
            </apply>
            <cn sbml:units="day" type="integer"> 7 </cn>
          </apply>
        </math>
      </rateRule>
      <rateRule variable="week_3">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <times/>
            <cn sbml:units="per_day"> 0.24 </cn>
            <apply>
              <minus/>
              <apply>
                <minus/>
                <apply>
                  <minus/>
                  <apply>
                    <minus/>
                    <apply>
                      <times/>
                      <cn sbml:units="day" type="integer"> 7 </cn>
                      <ci> death_rate </ci>
                    </apply>
                    <ci> week_0 </ci>
                  </apply>
                  <apply>
                    <times/>
                    <cn sbml:units="dimensionless" type="integer"> 5 </cn>
                    <ci> week_1 </ci>
                  </apply>
                </apply>
                <apply>
                  <times/>
                  <apply>
                    <divide/>
                    <cn sbml:units="dimensionless" type="integer"> 75 </cn>
                    <cn sbml:units="dimensionless" type="integer"> 7 </cn>
                  </apply>
                  <ci> week_2 </ci>
                </apply>
              </apply>
              <apply>
                <times/>
                <apply>
                  <divide/>
                  <cn sbml:units="dimensionless" type="integer"> 250 </cn>
                  <cn sbml:units="dimensionless" type="integer"> 21 </cn>
                </apply>
                <ci> week_3 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </rateRule>
      <assignmentRule variable="weekly_deaths">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <plus/>
            <ci> week_0 </ci>
            <apply>
              <times/>
              <apply>
                <divide/>
                <cn sbml:units="dimensionless" type="integer"> 50 </cn>
                <cn sbml:units="dimensionless" type="integer"> 21 </cn>
              </apply>
              <ci> week_2 </ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="S_0_to_E1_0" reversible="false">
        <listOfReactants>
          <speciesReference species="S_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_0" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_0 </ci>
              <ci> S_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_0_to_E2_0" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_0" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_0_to_M_0" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_0" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_0 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_0_to_C1_0" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_0" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_0 </ci>
              <ci> E_rate </ci>
              <ci> E2_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_0_to_R1_0" reversible="false">
        <listOfReactants>
          <speciesReference species="M_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_0" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_0_to_C2_0" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_0" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_0_to_R1_0" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_0" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_0 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_0_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_0 </ci>
              <ci> C_rate </ci>
              <ci> C2_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_0_to_R2_0" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_0" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_0_to_S_0" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_0" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_0" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_0 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_5_to_E1_5" reversible="false">
        <listOfReactants>
          <speciesReference species="S_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_5" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_5 </ci>
              <ci> S_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_5_to_E2_5" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_5" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_5_to_M_5" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_5" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_5 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_5_to_C1_5" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_5" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_5 </ci>
              <ci> E_rate </ci>
              <ci> E2_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_5_to_R1_5" reversible="false">
        <listOfReactants>
          <speciesReference species="M_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_5" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_5_to_C2_5" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_5" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_5_to_R1_5" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_5" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_5 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_5_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_5 </ci>
              <ci> C_rate </ci>
              <ci> C2_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_5_to_R2_5" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_5" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_5_to_S_5" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_5" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_5" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_5 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_10_to_E1_10" reversible="false">
        <listOfReactants>
          <speciesReference species="S_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_10" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_10 </ci>
              <ci> S_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_10_to_E2_10" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_10" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_10_to_M_10" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_10" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_10 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_10_to_C1_10" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_10" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_10 </ci>
              <ci> E_rate </ci>
              <ci> E2_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_10_to_R1_10" reversible="false">
        <listOfReactants>
          <speciesReference species="M_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_10" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_10_to_C2_10" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_10" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_10_to_R1_10" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_10" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_10 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_10_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_10 </ci>
              <ci> C_rate </ci>
              <ci> C2_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_10_to_R2_10" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_10" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_10_to_S_10" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_10" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_10" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_10 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_15_to_E1_15" reversible="false">
        <listOfReactants>
          <speciesReference species="S_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_15" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_15 </ci>
              <ci> S_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_15_to_E2_15" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_15" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_15_to_M_15" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_15" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_15 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_15_to_C1_15" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_15" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_15 </ci>
              <ci> E_rate </ci>
              <ci> E2_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_15_to_R1_15" reversible="false">
        <listOfReactants>
          <speciesReference species="M_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_15" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_15_to_C2_15" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_15" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_15_to_R1_15" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_15" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_15 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_15_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_15 </ci>
              <ci> C_rate </ci>
              <ci> C2_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_15_to_R2_15" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_15" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_15_to_S_15" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_15" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_15" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_15 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_20_to_E1_20" reversible="false">
        <listOfReactants>
          <speciesReference species="S_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_20" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_20 </ci>
              <ci> S_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_20_to_E2_20" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_20" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_20_to_M_20" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_20" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_20 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_20_to_C1_20" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_20" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_20 </ci>
              <ci> E_rate </ci>
              <ci> E2_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_20_to_R1_20" reversible="false">
        <listOfReactants>
          <speciesReference species="M_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_20" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_20_to_C2_20" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_20" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_20_to_R1_20" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_20" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_20 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_20_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_20 </ci>
              <ci> C_rate </ci>
              <ci> C2_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_20_to_R2_20" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_20" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_20_to_S_20" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_20" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_20" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_20 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_25_to_E1_25" reversible="false">
        <listOfReactants>
          <speciesReference species="S_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_25" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_25 </ci>
              <ci> S_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_25_to_E2_25" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_25" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_25_to_M_25" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_25" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_25 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_25_to_C1_25" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_25" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_25 </ci>
              <ci> E_rate </ci>
              <ci> E2_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_25_to_R1_25" reversible="false">
        <listOfReactants>
          <speciesReference species="M_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_25" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_25_to_C2_25" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_25" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_25_to_R1_25" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_25" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_25 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_25_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_25 </ci>
              <ci> C_rate </ci>
              <ci> C2_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_25_to_R2_25" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_25" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_25_to_S_25" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_25" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_25" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_25 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_30_to_E1_30" reversible="false">
        <listOfReactants>
          <speciesReference species="S_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_30" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_30 </ci>
              <ci> S_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_30_to_E2_30" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_30" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_30_to_M_30" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_30" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_30 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_30_to_C1_30" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_30" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_30 </ci>
              <ci> E_rate </ci>
              <ci> E2_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_30_to_R1_30" reversible="false">
        <listOfReactants>
          <speciesReference species="M_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_30" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_30_to_C2_30" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_30" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_30_to_R1_30" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_30" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_30 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_30_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_30 </ci>
              <ci> C_rate </ci>
              <ci> C2_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_30_to_R2_30" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_30" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_30_to_S_30" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_30" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_30" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_30 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_35_to_E1_35" reversible="false">
        <listOfReactants>
          <speciesReference species="S_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_35" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_35 </ci>
              <ci> S_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_35_to_E2_35" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_35" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> started </ci>
              <ci> E_rate </ci>
              <ci> E1_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_35_to_M_35" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_35" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_35 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_35_to_C1_35" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_35" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_35 </ci>
              <ci> E_rate </ci>
              <ci> E2_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_35_to_R1_35" reversible="false">
        <listOfReactants>
          <speciesReference species="M_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_35" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_35_to_C2_35" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_35" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_35_to_R1_35" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_35" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_35 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_35_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_35 </ci>
              <ci> C_rate </ci>
              <ci> C2_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_35_to_R2_35" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_35" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_35_to_S_35" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_35" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_35" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_35 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_40_to_E1_40" reversible="false">
        <listOfReactants>
          <speciesReference species="S_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_40" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_40 </ci>
              <ci> S_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_40_to_E2_40" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_40" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> started </ci>
              <ci> E_rate </ci>
              <ci> E1_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_40_to_M_40" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_40" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_40 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_40_to_C1_40" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_40" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_40 </ci>
              <ci> E_rate </ci>
              <ci> E2_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_40_to_R1_40" reversible="false">
        <listOfReactants>
          <speciesReference species="M_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_40" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_40_to_C2_40" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_40" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_40_to_R1_40" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_40" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_40 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_40_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_40 </ci>
              <ci> C_rate </ci>
              <ci> C2_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_40_to_R2_40" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_40" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_40_to_S_40" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_40" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_40" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_40 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_45_to_E1_45" reversible="false">
        <listOfReactants>
          <speciesReference species="S_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_45" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_45 </ci>
              <ci> S_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_45_to_E2_45" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_45" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> started </ci>
              <ci> E_rate </ci>
              <ci> E1_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_45_to_M_45" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_45" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_45 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_45_to_C1_45" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_45" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_45 </ci>
              <ci> E_rate </ci>
              <ci> E2_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_45_to_R1_45" reversible="false">
        <listOfReactants>
          <speciesReference species="M_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_45" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_45_to_C2_45" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_45" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_45_to_R1_45" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_45" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_45 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_45_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_45 </ci>
              <ci> C_rate </ci>
              <ci> C2_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_45_to_R2_45" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_45" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_45_to_S_45" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_45" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_45" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_45 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_50_to_E1_50" reversible="false">
        <listOfReactants>
          <speciesReference species="S_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_50" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_50 </ci>
              <ci> S_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_50_to_E2_50" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_50" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> started </ci>
              <ci> E_rate </ci>
              <ci> E1_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_50_to_M_50" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_50" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_50 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_50_to_C1_50" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_50" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_50 </ci>
              <ci> E_rate </ci>
              <ci> E2_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_50_to_R1_50" reversible="false">
        <listOfReactants>
          <speciesReference species="M_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_50" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_50_to_C2_50" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_50" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_50_to_R1_50" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_50" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_50 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_50_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_50 </ci>
              <ci> C_rate </ci>
              <ci> C2_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_50_to_R2_50" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_50" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_50_to_S_50" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_50" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_50" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_50 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_55_to_E1_55" reversible="false">
        <listOfReactants>
          <speciesReference species="S_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_55" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_55 </ci>
              <ci> S_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_55_to_E2_55" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_55" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_55_to_M_55" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_55" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_55 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_55_to_C1_55" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_55" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_55 </ci>
              <ci> E_rate </ci>
              <ci> E2_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_55_to_R1_55" reversible="false">
        <listOfReactants>
          <speciesReference species="M_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_55" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_55_to_C2_55" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_55" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_55_to_R1_55" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_55" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_55 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_55_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_55 </ci>
              <ci> C_rate </ci>
              <ci> C2_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_55_to_R2_55" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_55" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_55_to_S_55" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_55" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_55" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_55 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_60_to_E1_60" reversible="false">
        <listOfReactants>
          <speciesReference species="S_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_60" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_60 </ci>
              <ci> S_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_60_to_E2_60" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_60" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_60_to_M_60" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_60" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_60 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_60_to_C1_60" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_60" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_60 </ci>
              <ci> E_rate </ci>
              <ci> E2_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_60_to_R1_60" reversible="false">
        <listOfReactants>
          <speciesReference species="M_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_60" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_60_to_C2_60" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_60" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_60_to_R1_60" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_60" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_60 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_60_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_60 </ci>
              <ci> C_rate </ci>
              <ci> C2_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_60_to_R2_60" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_60" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_60_to_S_60" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_60" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_60" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_60 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_65_to_E1_65" reversible="false">
        <listOfReactants>
          <speciesReference species="S_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_65" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_65 </ci>
              <ci> S_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_65_to_E2_65" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_65" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_65_to_M_65" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_65" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_65 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_65_to_C1_65" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_65" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_65 </ci>
              <ci> E_rate </ci>
              <ci> E2_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_65_to_R1_65" reversible="false">
        <listOfReactants>
          <speciesReference species="M_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_65" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_65_to_C2_65" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_65" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_65_to_R1_65" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_65" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_65 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_65_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_65 </ci>
              <ci> C_rate </ci>
              <ci> C2_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_65_to_R2_65" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_65" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_65_to_S_65" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_65" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_65" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_65 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_70_to_E1_70" reversible="false">
        <listOfReactants>
          <speciesReference species="S_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_70" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_70 </ci>
              <ci> S_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_70_to_E2_70" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_70" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_70_to_M_70" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_70" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_70 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_70_to_C1_70" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_70" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_70 </ci>
              <ci> E_rate </ci>
              <ci> E2_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_70_to_R1_70" reversible="false">
        <listOfReactants>
          <speciesReference species="M_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_70" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_70_to_C2_70" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_70" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_70_to_R1_70" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_70" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_70 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_70_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_70 </ci>
              <ci> C_rate </ci>
              <ci> C2_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_70_to_R2_70" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_70" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_70_to_S_70" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_70" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_70" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_70 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_75_to_E1_75" reversible="false">
        <listOfReactants>
          <speciesReference species="S_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_75" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_75 </ci>
              <ci> S_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_75_to_E2_75" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_75" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_75_to_M_75" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_75" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_75 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_75_to_C1_75" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_75" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_75 </ci>
              <ci> E_rate </ci>
              <ci> E2_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_75_to_R1_75" reversible="false">
        <listOfReactants>
          <speciesReference species="M_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_75" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_75_to_C2_75" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_75" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_75_to_R1_75" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_75" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_75 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_75_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_75 </ci>
              <ci> C_rate </ci>
              <ci> C2_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_75_to_R2_75" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_75" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_75_to_S_75" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_75" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_75" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_75 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="S_80_to_E1_80" reversible="false">
        <listOfReactants>
          <speciesReference species="S_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E1_80" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> force_80 </ci>
              <ci> S_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E1_80_to_E2_80" reversible="false">
        <listOfReactants>
          <speciesReference species="E1_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E2_80" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_rate </ci>
              <ci> E1_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_80_to_M_80" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_80" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> hospital_80 </ci>
              </apply>
              <ci> E_rate </ci>
              <ci> E2_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="E2_80_to_C1_80" reversible="false">
        <listOfReactants>
          <speciesReference species="E2_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C1_80" stoichiometry="1" constant="true"/>
          <speciesReference species="infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> hospital_80 </ci>
              <ci> E_rate </ci>
              <ci> E2_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="M_80_to_R1_80" reversible="false">
        <listOfReactants>
          <speciesReference species="M_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_80" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> M_rate </ci>
              <ci> M_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C1_80_to_C2_80" reversible="false">
        <listOfReactants>
          <speciesReference species="C1_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C2_80" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> C_rate </ci>
              <ci> C1_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_80_to_R1_80" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R1_80" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> dying_80 </ci>
              </apply>
              <ci> C_rate </ci>
              <ci> C2_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="C2_80_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="C2_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> dying_80 </ci>
              <ci> C_rate </ci>
              <ci> C2_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R1_80_to_R2_80" reversible="false">
        <listOfReactants>
          <speciesReference species="R1_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2_80" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R1_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="R2_80_to_S_80" reversible="false">
        <listOfReactants>
          <speciesReference species="R2_80" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_80" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_rate </ci>
              <ci> R2_80 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="admission_to_OL1" reversible="false">
        <listOfProducts>
          <speciesReference species="OL1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> ward_admitted </ci>
              <apply>
                <minus/>
                <ci> ward_demand </ci>
                <ci> ward_fatal_demand </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="OL1_to_OL2" reversible="false">
        <listOfReactants>
          <speciesReference species="OL1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="OL2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> OL_rate </ci>
              <ci> OL1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="OL2_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="OL2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> OL_rate </ci>
              <ci> OL2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="admission_to_OD1" reversible="false">
        <listOfProducts>
          <speciesReference species="OD1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> ward_admitted </ci>
              <ci> ward_fatal_demand </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="OD1_to_OD2" reversible="false">
        <listOfReactants>
          <speciesReference species="OD1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="OD2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> OD_rate </ci>
              <ci> OD1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="OD2_to_deaths" reversible="false">
        <listOfReactants>
          <speciesReference species="OD2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="deaths" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> OD_rate </ci>
              <ci> OD2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="admission_to_UD1" reversible="false">
        <listOfProducts>
          <speciesReference species="UD1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> ward_admitted </ci>
              </apply>
              <ci> ward_demand </ci>
              <ci> refused_ward_fatality </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="UD1_to_UD2" reversible="false">
        <listOfReactants>
          <speciesReference species="UD1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="UD2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> UD_rate </ci>
              <ci> UD1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="UD2_to_deaths" reversible="false">
        <listOfReactants>
          <speciesReference species="UD2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="deaths" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> UD_rate </ci>
              <ci> UD2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="admission_to_VL1" reversible="false">
        <listOfProducts>
          <speciesReference species="VL1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> icu_admitted </ci>
              <apply>
                <minus/>
                <ci> icu_demand </ci>
                <ci> icu_fatal_demand </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="VL1_to_VL2" reversible="false">
        <listOfReactants>
          <speciesReference species="VL1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="VL2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> VL_rate </ci>
              <ci> VL1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="VL2_to_P1" reversible="false">
        <listOfReactants>
          <speciesReference species="VL2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="P1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> VL_rate </ci>
              <ci> VL2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="admission_to_VD1" reversible="false">
        <listOfProducts>
          <speciesReference species="VD1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> icu_admitted </ci>
              <ci> icu_fatal_demand </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="VD1_to_VD2" reversible="false">
        <listOfReactants>
          <speciesReference species="VD1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="VD2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> VD_rate </ci>
              <ci> VD1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="VD2_to_deaths" reversible="false">
        <listOfReactants>
          <speciesReference species="VD2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="deaths" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> VD_rate </ci>
              <ci> VD2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="admission_to_XD1" reversible="false">
        <listOfProducts>
          <speciesReference species="XD1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                <ci> icu_admitted </ci>
              </apply>
              <ci> icu_demand </ci>
              <ci> refused_icu_fatality </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="XD1_to_XD2" reversible="false">
        <listOfReactants>
          <speciesReference species="XD1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="XD2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> XD_rate </ci>
              <ci> XD1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="XD2_to_deaths" reversible="false">
        <listOfReactants>
          <speciesReference species="XD2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="deaths" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> XD_rate </ci>
              <ci> XD2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="P1_to_P2" reversible="false">
        <listOfReactants>
          <speciesReference species="P1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="P2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> P_rate </ci>
              <ci> P1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="P2_to_out" reversible="false">
        <listOfReactants>
          <speciesReference species="P2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> P_rate </ci>
              <ci> P2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
