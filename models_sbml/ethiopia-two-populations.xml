<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model metaid="ethiopia_two_populations" id="ethiopia_two_populations" name="Ethiopia: SEIR model of two populations" substanceUnits="item" timeUnits="day" extentUnits="item">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>Hospital workers and the community around them. The equations printed in the paper lose the people who are infected across the two groups; these follow the authors&apos; SBML (BioModels MODEL2212310001), which keeps them.</p>
        <p>Time is in days; in the study, time 0 is 18 March 2020. The first infectious people are added to the susceptible ones, not taken from them, and the population is always the present sum of all compartments. The values are round numbers near the fit, not estimates.</p>
        <p>Gudina EK, Ali S, Girma E, et al. Lancet Glob Health 2021; 9: e1517-27. doi:10.1016/S2214-109X(21)00386-7</p>
      </body>
    </notes>
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:vCard="http://www.w3.org/2001/vcard-rdf/3.0#" xmlns:vCard4="http://www.w3.org/2006/vcard/ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/" xmlns:bqmodel="http://biomodels.net/model-qualifiers/">
        <rdf:Description rdf:about="#ethiopia_two_populations">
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
      <species id="Sus_hcw" name="Susceptible, hospital workers" compartment="place" initialAmount="510" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Exp_hcw" name="Exposed, hospital workers" compartment="place" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Infc_hcw" name="Infectious, hospital workers" compartment="place" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Rec_hcw" name="Recovered, hospital workers" compartment="place" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Sus_com" name="Susceptible, community" compartment="place" initialAmount="100000" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Exp_com" name="Exposed, community" compartment="place" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Infc_com" name="Infectious, community" compartment="place" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Rec_com" name="Recovered, community" compartment="place" initialAmount="0" substanceUnits="item" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="I_0" name="Infectious people at time 0" value="150" units="item" constant="true">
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
      <parameter id="alpha_0" name="Relative risk of hospital workers from the community" value="1.5" units="dimensionless" constant="true">
        <annotation>
          <petabkit:estimate xmlns:petabkit="urn:petabkit:defaults" prior="loguniform(0.1, 1000)"/>
        </annotation>
      </parameter>
      <parameter id="population" name="All people" units="item" constant="false"/>
      <parameter id="seroprevalence_hcw" name="Share with antibodies, hospital workers" units="dimensionless" constant="false"/>
      <parameter id="seroprevalence_community" name="Share with antibodies, community" units="dimensionless" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="Infc_com">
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
            <ci> Sus_hcw </ci>
            <ci> Exp_hcw </ci>
            <ci> Infc_hcw </ci>
            <ci> Rec_hcw </ci>
            <ci> Sus_com </ci>
            <ci> Exp_com </ci>
            <ci> Infc_com </ci>
            <ci> Rec_com </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="seroprevalence_hcw">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide/>
            <ci> Rec_hcw </ci>
            <apply>
              <plus/>
              <ci> Sus_hcw </ci>
              <ci> Exp_hcw </ci>
              <ci> Infc_hcw </ci>
              <ci> Rec_hcw </ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="seroprevalence_community">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <divide/>
            <ci> Rec_com </ci>
            <apply>
              <plus/>
              <ci> Sus_com </ci>
              <ci> Exp_com </ci>
              <ci> Infc_com </ci>
              <ci> Rec_com </ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="infection_hcw" reversible="false">
        <listOfReactants>
          <speciesReference species="Sus_hcw" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Exp_hcw" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="Infc_hcw"/>
          <modifierSpeciesReference species="Infc_com"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <apply>
                <times/>
                <ci> beta_0 </ci>
                <apply>
                  <plus/>
                  <ci> Infc_hcw </ci>
                  <apply>
                    <times/>
                    <ci> alpha_0 </ci>
                    <ci> Infc_com </ci>
                  </apply>
                </apply>
                <ci> Sus_hcw </ci>
              </apply>
              <ci> population </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="onset_hcw" reversible="false">
        <listOfReactants>
          <speciesReference species="Exp_hcw" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Infc_hcw" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <ci> Exp_hcw </ci>
              <ci> kappa_inverse </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="recovery_hcw" reversible="false">
        <listOfReactants>
          <speciesReference species="Infc_hcw" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Rec_hcw" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <ci> Infc_hcw </ci>
              <ci> gamma_inverse </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="infection_com" reversible="false">
        <listOfReactants>
          <speciesReference species="Sus_com" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Exp_com" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="Infc_hcw"/>
          <modifierSpeciesReference species="Infc_com"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <apply>
                <times/>
                <ci> beta_0 </ci>
                <apply>
                  <plus/>
                  <ci> Infc_hcw </ci>
                  <ci> Infc_com </ci>
                </apply>
                <ci> Sus_com </ci>
              </apply>
              <ci> population </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="onset_com" reversible="false">
        <listOfReactants>
          <speciesReference species="Exp_com" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Infc_com" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <ci> Exp_com </ci>
              <ci> kappa_inverse </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="recovery_com" reversible="false">
        <listOfReactants>
          <speciesReference species="Infc_com" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Rec_com" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <divide/>
              <ci> Infc_com </ci>
              <ci> gamma_inverse </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
