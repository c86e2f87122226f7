<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model metaid="serocatalytic" id="serocatalytic" name="Serocatalytic model" substanceUnits="dimensionless" timeUnits="year" extentUnits="dimensionless">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>Time is age in years. A birth cohort seroconverts at the force of infection, and reverts at a rate that is 0 unless it is set or estimated. The force of infection is taken to be the same in every past year.</p>
        <p>Hens et al. 2012, Modeling Infectious Disease Parameters Based on Serological and Social Contact Data. doi:10.1007/978-1-4614-4072-7</p>
      </body>
    </notes>
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:vCard="http://www.w3.org/2001/vcard-rdf/3.0#" xmlns:vCard4="http://www.w3.org/2006/vcard/ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/" xmlns:bqmodel="http://biomodels.net/model-qualifiers/">
        <rdf:Description rdf:about="#serocatalytic">
          <bqmodel:isDescribedBy>
            <rdf:Bag>
              <rdf:li rdf:resource="https://identifiers.org/doi:10.1007/978-1-4614-4072-7"/>
            </rdf:Bag>
          </bqmodel:isDescribedBy>
        </rdf:Description>
      </rdf:RDF>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="year">
        <listOfUnits>
          <unit kind="second" exponent="1" scale="0" multiplier="31557600"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="per_year">
        <listOfUnits>
          <unit kind="second" exponent="-1" scale="0" multiplier="31557600"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="place" spatialDimensions="3" size="1" units="dimensionless" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="seronegative" name="Seronegative" compartment="place" initialAmount="1" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="seropositive" name="Seropositive" compartment="place" initialAmount="0" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="foi" name="Force of infection" value="0.05" units="per_year" constant="true">
        <annotation>
          <petabkit:estimate xmlns:petabkit="urn:petabkit:defaults" prior="loguniform(0.0001, 10)"/>
        </annotation>
      </parameter>
      <parameter id="reversion" name="Rate of seroreversion" value="0" units="per_year" constant="true"/>
      <parameter id="seroprevalence" name="Seroprevalence" units="dimensionless" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="seroprevalence">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> seropositive </ci>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="seroconversion" reversible="true">
        <listOfReactants>
          <speciesReference species="seronegative" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="seropositive" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> foi </ci>
              <ci> seronegative </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="seroreversion" reversible="true">
        <listOfReactants>
          <speciesReference species="seropositive" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="seronegative" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> reversion </ci>
              <ci> seropositive </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
