<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model metaid="ethiopia_basic" id="ethiopia_basic" name="Ethiopia: basic SEIR model" substanceUnits="item" timeUnits="day" extentUnits="item">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>The basic SEIR model of one population.</p>
        <p>Time is in days; in the study, time 0 is 18 March 2020. The first infectious people are added to the susceptible ones, not taken from them, and the population is always the present sum of all compartments. The values are round numbers near the fit, not estimates.</p>
        <p>Gudina EK, Ali S, Girma E, et al. Lancet Glob Health 2021; 9: e1517-27. doi:10.1016/S2214-109X(21)00386-7</p>
      </body>
    </notes>
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:vCard="http://www.w3.org/2001/vcard-rdf/3.0#" xmlns:vCard4="http://www.w3.org/2006/vcard/ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/" xmlns:bqmodel="http://biomodels.net/model-qualifiers/">
        <rdf:Description rdf:about="#ethiopia_basic">
          <bqmodel:isDescribedBy>
            <rdf:Bag>
              <rdf:li rdf:resource="https://identifiers.org/doi:10.1016/S2214-109X(21)00386-7"/>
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
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="place" spatialDimensions="3" size="1" units="dimensionless" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="Sus" name="Susceptible" compartment="place" initialAmount="510" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Exp" name="Exposed" compartment="place" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Infc" name="Infectious" compartment="place" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Rec" name="Recovered" compartment="place" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="I_0" name="Infectious people at time 0" value="2" units="item" constant="true">
        <annotation>
          <petabkit:estimate xmlns:petabkit="urn:petabkit:defaults" prior="loguniform(0.1, 1000)" perSite="true"/>
        </annotation>
      </parameter>
      <parameter id="beta_0" name="Transmission rate" value="0.08" units="per_day" constant="true">
        <annotation>
          <petabkit:estimate xmlns:petabkit="urn:petabkit:defaults" prior="loguniform(1e-5, 10)"/>
        </annotation>
      </parameter>
      <parameter id="kappa_inverse" name="Incubation time" value="5" units="day" constant="true">
        <annotation>
          <petabkit:estimate xmlns:petabkit="urn:petabkit:defaults" prior="lognormal(1.63, 0.5) in 0.1..1000"/>
        </annotation>
      </parameter>
      <parameter id="gamma_inverse" name="Infectious time" value="18" units="day" constant="true">
        <annotation>
          <petabkit:estimate xmlns:petabkit="urn:petabkit:defaults" prior="normal(15.7, 6.7) in 0.1..100"/>
        </annotation>
      </parameter>
      <parameter id="population" name="All people" units="item" constant="false"/>
      <parameter id="seroprevalence" name="Share with antibodies" units="dimensionless" constant="false"/>
      <parameter id="infectious_share" name="Share infectious" units="dimensionless" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="Infc">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci> I_0 </ci>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="population">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> Sus </ci>
            <ci> Exp </ci>
            <ci> Infc </ci>
            <ci> Rec </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="seroprevalence">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide/>
            <ci> Rec </ci>
            <ci> population </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="infectious_share">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide/>
            <ci> Infc </ci>
            <ci> population </ci>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="infection" reversible="false">
        <listOfReactants>
          <speciesReference species="Sus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Exp" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="Infc"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <apply>
                <times/>
                <ci> beta_0 </ci>
                <ci> Infc </ci>
                <ci> Sus </ci>
              </apply>
              <ci> population </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="onset" reversible="false">
        <listOfReactants>
          <speciesReference species="Exp" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Infc" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <ci> Exp </ci>
              <ci> kappa_inverse </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="recovery" reversible="false">
        <listOfReactants>
          <speciesReference species="Infc" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Rec" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <ci> Infc </ci>
              <ci> gamma_inverse </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
